using MinPlus.Reports.Pages;
using MinPlus.Theory;

namespace MinPlus.Reports.Reproduction;

/// <summary>The paper's Appendix A.1: how much the cap on the leaf table moves the critical result at N = 48.</summary>
internal static class CapSection
{
    private const int SmallerBits = 20;

    private static readonly Setting Setting = new(48);

    public static PaperSection Section { get; } = new("cap", "The sensitivity to the cap", [Setting], Parts);

    private static IEnumerable<Part> Parts(Runs runs)
    {
        const long levels = 48 - Published.TableLevel;
        double scale = MinPlusLimits.LogScale(Setting.Depth);
        Quantity whole = runs[Setting].RescaledMeanLog;
        var caps = runs.Options.SideBySide([12, 13, 14, 15, 16, SmallerBits, Published.TableBits], (int bits, LawOptions each) =>
        {
            var process = new MinPlusProcess(Setting.P, new CutTable(Setting.P, bits, each).Leaves);
            double above = MinPlusProcess.Critical.LawAt(Published.TableLevel, each with { BufferBits = bits }).MassAboveCap;
            return (Bits: bits, Process: process, Above: above, Mean: process.LawAt(levels, each).MeanLog.Known().Over(scale));
        });
        double[] sampled = [.. caps[^2..].Select(cap =>
            runs.Simulate(cap.Process, levels, 0, runs.Sampling.SeedOf(Setting)).Histogram.MeanLog.Known().Value / scale)];
        yield return new Table(
            "cap",
            "The rescaled mean E[ln X]/√(π^{2}N/3) at p = 1/2 and N = 48, over a level-35 table that loses its values from 2^{m} on. "
            + "A mass of 0 is one below round-off.",
            [
                .. caps.Select(cap => new TableRow()
                    .Given("buffer_bits", "m", cap.Bits)
                    .Number("mass_above_cap", "P(X_{35} ≥ 2^{m})", cap.Above, 2)
                    .Computed("rescaled_mean", "rescaled mean", cap.Mean, 10)
                    .Add(new TableCell("shift", [Shift(cap.Mean.Less(whole.Computed))]))),
            ]);
        Estimate difference = caps[^1].Mean.Less(caps[^2].Mean);
        yield return new Table(
            "cap-text",
            "The figure in the text. Both runs have the same seed. As in the paper, the yardstick is the standard error of one run.",
            [
                ComparedRows.InText("shift of the rescaled mean from m = 20 to m = 22", Published.Text.CapShift, whole with
                {
                    Computed = difference with { Value = Math.Abs(difference.Value) },
                    Sampled = new Estimate(Math.Abs(sampled[1] - sampled[0]), 0),
                }),
            ]);
    }

    private static string Shift(Estimate shift) =>
        Math.Abs(shift.Value) > shift.Error ? Show.Computed(shift, 2) : $"within {Show.Number(2 * shift.Error, 1)}";
}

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
            Estimate above = MinPlusProcess.Critical.LawAt(Published.TableLevel, each with { BufferBits = bits }).Main.Tail(1 << bits);
            return (Bits: bits, Process: process, Above: above, Mean: process.LawAt(levels, each).MeanLog.Known().Over(scale));
        });
        double[] sampled = [.. caps[^2..].Select(cap =>
            runs.Simulate(cap.Process, levels, 0, runs.Sampling.SeedOf(Setting)).Histogram.MeanLog.Known().Value / scale)];
        yield return new Table(
            "cap",
            "The rescaled mean E[ln X]/√(π^{2}N/3) at p = 1/2 and N = 48, over a level-35 table that loses its values from 2^{m} on.",
            [.. caps.Select(cap => Row(cap.Bits, cap.Above, cap.Mean, whole.Computed))]);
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

    private static TableRow Row(int bits, Estimate above, Estimate mean, Estimate uncut)
    {
        TableRow row = new TableRow().Given("buffer_bits", "m", bits);

        // Round-off hides the smallest values, so only a bound is shown for them.
        void Small(string column, string heading, Estimate small)
        {
            double size = Math.Abs(small.Value);
            row.Data.Estimate(column, small);
            row.Add(new TableCell(heading, [size > 100 * small.Error ? Show.Number(small.Value, 2) : $"within {Show.Bound(size + small.Error, 1)}"]));
        }

        Small("mass_above_cap", "P(X_{35} ≥ 2^{m})", above);
        row.Computed("rescaled_mean", "rescaled mean", mean, 10);
        Small("shift", "shift", mean.Less(uncut));
        return row;
    }
}

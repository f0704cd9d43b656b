namespace MinPlus.Benchmarks;

/// <summary>The deep engine at p = 1/2 with its error estimate, in units of the reference tool's level-35 table.</summary>
internal sealed class DeepSection : ISection
{
    private const double MostSeconds = 600;

    public string Name => "deep";

    public void Run(Bench bench)
    {
        double unit = bench.Unit.Seconds;

        // A decade costs about four times the one before it.
        for ((int decade, double last) = (3, 0.0); decade <= 11 && 4 * last < MostSeconds; decade++)
        {
            Measurement run = Measurement.Median(decade <= 6 ? 3 : 1, () => bench.Ours($"law --depth 1e{decade} --threads 2"));
            (string work, string measured, last) = ($"`law --depth 1e{decade}`", $"{run.Seconds:G3} s, {run.Megabytes:F0} MB", run.Seconds);
            if (decade is 4 or 6)
            {
                bench.AtMost(work, measured, run.Seconds / unit, decade == 4 ? 0.1 : 3, " units");
            }
            else
            {
                bench.Note(work, measured, run.Seconds / unit, " units");
            }

            if (decade == 6)
            {
                bench.AtMost($"{work}, memory", "two threads", run.Megabytes, 300, " MB");
            }
        }

        double far = bench.Ours("law --prob 0.7 --depth 1e15").Megabytes, near = bench.Ours("law --prob 0.7 --depth 1e3").Megabytes;
        bench.AtMost("memory at p = 0.7, depth 1e15 against 1e3", $"{far:F0} MB, {near:F0} MB", far / near, 1.1);
    }
}

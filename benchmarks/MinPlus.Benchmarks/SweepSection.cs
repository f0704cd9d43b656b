namespace MinPlus.Benchmarks;

/// <summary>What checkpoints cost: a sweep of one cell against a run that writes the same histogram, but saves nothing on the way.</summary>
internal sealed class SweepSection : ISection
{
    private const int Rounds = 3;
    private const string Common = "--seed 1 --threads 2 --no-samples --out";

    public string Name => "sweep";

    public void Run(Bench bench)
    {
        const string deep = "--depth 60 --exact-levels 35 --samples 3e4";
        Compare(bench, "N = 60, against `simulate`", deep, $"simulate {deep}");

        // The worst case: samples cost almost nothing, and each checkpoint holds some five million distinct sums of these leaves.
        IEnumerable<string> rows = Enumerable.Range(1, 2000).Select(k => Invariant($"{(1000 * k) + (k * k % 997)},0.0005"));
        File.WriteAllLines(Path.Join(bench.Folder, "wide.csv"), rows.Prepend("value,prob"));
        const string wide = "--depth 2 --leaf-table wide.csv --samples 3e8";
        Compare(bench, "millions of distinct values, against one checkpoint at the end", wide, $"sweep {wide} --checkpoint 86400");
    }

    // The sides take turns, and each keeps its best time, since the machine's noise is as large as the target.
    private static void Compare(Bench bench, string work, string job, string baseline)
    {
        (double plain, double swept, double gap) = (double.MaxValue, double.MaxValue, 0);
        for (int round = 0; round < Rounds; round++)
        {
            string folder = Directory.CreateDirectory(Path.Join(bench.Folder, "sweeps")).FullName;
            plain = Math.Min(plain, bench.Ours($"{baseline} {Common} sweeps/plain").Seconds);
            swept = Math.Min(swept, bench.Ours($"sweep {job} {Common} sweeps/saved").Seconds);
            gap = Math.Max(gap, LongestGap(Path.Join(folder, "saved", "state", "cells")));
            Directory.Delete(folder, recursive: true);
        }

        bench.AtMost($"cost of checkpoints, {work}", $"{swept:F1} s, {plain:F1} s", 100 * ((swept / plain) - 1), 3, "%");
        bench.AtMost("the longest time between those checkpoints", $"{Rounds} runs", gap, 10, " s");
    }

    // The runs are too short for two joined files, which would lie a minute apart. NaN, and so a miss, if there is no gap.
    private static double LongestGap(string folder)
    {
        DateTime[] times = [.. Directory.GetFiles(folder, "*.bin", SearchOption.AllDirectories).Select(File.GetLastWriteTimeUtc).Order()];
        return times.Length < 2 ? double.NaN : times.Zip(times[1..], (earlier, later) => (later - earlier).TotalSeconds).Max();
    }
}

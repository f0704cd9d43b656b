namespace MinPlus.Benchmarks;

/// <summary>What checkpoints cost: a sweep of one cell against a run that writes the same histogram, but saves nothing on the way.</summary>
internal sealed class SweepSection : ISection
{
    private const int Rounds = 4;
    private const string Common = "--threads 1 --no-samples --out";

    public string Name => "sweep";

    public void Run(Bench bench)
    {
        // With the cell's own seed, simulate evaluates the very same trees.
        const string deep = "--depth 60 --exact-levels 35 --samples";
        string[] lines = bench.Ours($"sweep {deep} 1 --seed 1 --format csv --out seed").Output.Split('\n');
        string seed = lines[1].Split(',')[Array.IndexOf(lines[0].Split(','), "seed")];
        Compare(bench, "N = 60, against `simulate`", $"{deep} 12000", $"simulate {deep} 12000 --seed {seed}");

        // The worst case: samples cost almost nothing, and each checkpoint holds some five million distinct sums of these leaves.
        IEnumerable<string> rows = Enumerable.Range(1, 2000).Select(k => Invariant($"{(1000 * k) + (k * k % 997)},0.0005"));
        File.WriteAllLines(Path.Join(bench.Folder, "wide.csv"), rows.Prepend("value,prob"));
        const string wide = "--depth 2 --leaf-table wide.csv --samples 1.2e8";
        Compare(bench, "millions of distinct values, against one checkpoint at the end", wide, $"sweep {wide} --seed 1 --checkpoint 86400");
    }

    // Speed drifts, and differs between cores, by more than the target. So the sides run at the same time, and swap cores each round.
    private static void Compare(Bench bench, string work, string job, string baseline)
    {
        List<(double Swept, double Plain)> rounds = [];
        double gap = 0;
        while (rounds.Count < Rounds)
        {
            string folder = Directory.CreateDirectory(Path.Join(bench.Folder, "sweeps")).FullName;
            int core = rounds.Count % 2;
            Task<Measurement> other = Task.Run(() => bench.OursOnCore(1 - core, $"{baseline} {Common} sweeps/plain"));
            rounds.Add((bench.OursOnCore(core, $"sweep {job} --seed 1 {Common} sweeps/saved").Seconds, other.Result.Seconds));
            gap = Math.Max(gap, LongestGap(Path.Join(folder, "saved", "state", "cells")));
            Directory.Delete(folder, recursive: true);
        }

        (double swept, double plain) = (rounds.Average(round => round.Swept), rounds.Average(round => round.Plain));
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

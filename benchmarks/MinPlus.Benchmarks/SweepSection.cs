namespace MinPlus.Benchmarks;

/// <summary>What checkpoints cost: a sweep of one cell against <c>simulate</c>, which writes the same histogram but saves nothing on the way.</summary>
internal sealed class SweepSection : ISection
{
    private const int Rounds = 3;

    public string Name => "sweep";

    public void Run(Bench bench)
    {
        Compare(bench, "N = 60", "--depth 60 --exact-levels 35 --samples 1e5");
        Compare(bench, "millions of distinct values", "--depth 36 --exact-levels 28 --prob 0.75 --samples 5e7");
    }

    // The sides take turns, and each keeps its best time, since the machine's noise is as large as the target.
    private static void Compare(Bench bench, string work, string job)
    {
        string folder = Path.Join(bench.Folder, "sweep");
        (double plain, double swept, double gap) = (double.MaxValue, double.MaxValue, 0);
        for (int round = 0; round < Rounds; round++)
        {
            plain = Math.Min(plain, bench.Ours($"simulate {job} --seed 1 --threads 2 --no-samples --out plain").Seconds);
            swept = Math.Min(swept, bench.Ours($"sweep {job} --seed 1 --threads 2 --out {folder}").Seconds);
            gap = Math.Max(gap, LongestGap(folder));
            Directory.Delete(folder, recursive: true);
        }

        bench.AtMost($"cost of checkpoints, {work}", $"{swept:F1} s, {plain:F1} s", 100 * ((swept / plain) - 1), 3, "%");
        bench.AtMost($"longest time between checkpoints, {work}", $"{Rounds} runs", gap, 10, " s");
    }

    // These runs are too short for their checkpoints to be joined, so every one of them is still there.
    private static double LongestGap(string folder)
    {
        DateTime[] times = [.. Directory.GetFiles(Path.Join(folder, "state"), "*.bin", SearchOption.AllDirectories).Select(File.GetLastWriteTimeUtc).Order()];
        return times.Zip(times[1..], (earlier, later) => (later - earlier).TotalSeconds).Max();
    }
}

namespace MinPlus.Benchmarks;

/// <summary>Reading tables: against the reference simulator on its own table, and for growth from 4 to 40 million rows.</summary>
internal sealed class ReaderSection : ISection
{
    private const int SmallRows = 4_000_000;
    private const int LargeRows = 40_000_000;

    public string Name => "reader";

    public void Run(Bench bench)
    {
        _ = bench.Unit;
        string arguments = $"--depth 1 --prob 0.5 --samples 10 --seed 1 --leaves table --leaf-table {Bench.PeerTable} --out read --no-samples";
        Measurement ours = Measurement.Median(5, () => bench.Ours($"simulate {arguments}"));
        Measurement theirs = Measurement.Median(5, () => bench.Peer("minplus", arguments));
        bench.Note("ten samples over their 130 MB table, against their simulator", $"{ours.Seconds:F2} s, {theirs.Seconds:F2} s",
            theirs.Seconds / ours.Seconds);

        Growth(bench, "leaf table", "simulate --depth 1 --samples 10 --leaf-table", "value,weight", row => Invariant($"{row},{1.0 / row}"));
        Growth(bench, "histogram", "analyze --no-fit", "value,count", row => Invariant($"{row},{1 + (row % 7)}"));
        Growth(bench, "samples", "analyze --no-fit", "value", row => Invariant($"{row * 7919 % 100_003}"));
    }

    // Linear growth is a ratio of 10. The target leaves room for noise, and none for a quadratic step.
    private static void Growth(Bench bench, string kind, string command, string heading, Func<long, string> line)
    {
        Measurement At(int rows)
        {
            string path = Path.Join(bench.Folder, "rows.csv");
            File.WriteAllLines(path, Enumerable.Range(1, rows).Select(row => line(row)).Prepend(heading));
            Measurement measurement = Measurement.Median(3, () => bench.Ours($"{command} rows.csv"));
            File.Delete(path);
            return measurement;
        }

        (Measurement small, Measurement large) = (At(SmallRows), At(LargeRows));
        bench.AtMost(
            $"{kind} of 40 million rows against 4 million, time", $"{large.Seconds:F1} s, {small.Seconds:F2} s", large.Seconds / small.Seconds, 13);
        bench.AtMost($"{kind}, memory", $"{large.Megabytes:F0} MB, {small.Megabytes:F0} MB", large.Megabytes / small.Megabytes, 13);
    }
}

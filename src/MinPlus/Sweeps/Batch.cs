using MinPlus.Laws;

namespace MinPlus.Sweeps;

/// <summary>The counts from a stretch of a cell, and what they took.</summary>
internal sealed record Batch(Stretch Stretch, TimeSpan Elapsed, int Threads, ValueCoding Coding, Counts[] Parts)
{
    public static Batch Of(Stretch stretch, Simulation run) =>
        new(stretch, run.Elapsed, run.Threads, run.Histogram.Coding, [new Counts(run.Histogram.Keys, run.Histogram.KeyCounts)]);

    /// <summary>The batch in a file, or null if that is absent, damaged or from another cell.</summary>
    public static Batch? Read(string path, Cell cell) => SealedFile.Read(path, file =>
    {
        if (!file.Take<ulong>().SequenceEqual([cell.Seed, cell.LeafDigest])
            || file.Take<long>() is not [long first, long end, long ticks, long threads, long coding, long count])
        {
            return null;
        }

        List<Counts> parts = [];
        while (parts.Count < count)
        {
            parts.Add(new Counts(file.Take<ulong>(), file.Take<long>()));
        }

        return new Batch(new Stretch(first, end), new TimeSpan(ticks), (int)threads, (ValueCoding)coding, [.. parts]);
    });

    public void Write(string path, Cell cell) => SealedFile.Write(path, file =>
    {
        file.Put(cell.Seed, cell.LeafDigest);
        file.Put(Stretch.First, Stretch.End, Elapsed.Ticks, Threads, (long)Coding, Parts.Length);
        foreach (Counts part in Parts)
        {
            file.Put(part.Keys);
            file.Put(part.Times);
        }
    });

    /// <summary>This batch together with the one that follows it.</summary>
    public Batch Then(Batch next) =>
        new(Stretch with { End = next.Stretch.End }, Elapsed + next.Elapsed, Math.Max(Threads, next.Threads), Coding, [Parts[0].Plus(next.Parts[0])]);

    /// <summary>The run of a cell, of which this is the whole.</summary>
    public Simulation ToSimulation(Cell cell) =>
        new(cell.Parameters.Describe(), cell.Parameters.Depth, cell.Parameters.ExactLevels, cell.Seed, new Histogram(Coding, Parts[0].Keys, Parts[0].Times))
        {
            Elapsed = Elapsed,
            Threads = Threads,
        };
}

using MinPlus.Laws;

namespace MinPlus.Sweeps;

/// <summary>The counts from a stretch of a cell, and what they took.</summary>
/// <param name="Stretch">The units.</param>
/// <param name="Elapsed">The time spent on sampling.</param>
/// <param name="Threads">The most threads that sampled at once.</param>
/// <param name="Coding">How the keys stand for values.</param>
/// <param name="ArePools">Whether the units are pools, which stay apart since their spread gives the errors.</param>
/// <param name="Parts">The counts of all trees together, or of each pool.</param>
internal sealed record Batch(Stretch Stretch, TimeSpan Elapsed, int Threads, ValueCoding Coding, bool ArePools, Counts[] Parts)
{
    public static Batch OfPools(Stretch stretch, Simulation run)
    {
        Counts[] parts = [.. (run.Histogram.Pools ?? [run.Histogram]).Select(part => new Counts(part.Keys, part.KeyCounts))];
        return new(stretch, run.Elapsed, run.Threads, run.Histogram.Coding, ArePools: true, parts);
    }

    /// <summary>The batch in a file, or null if that is absent, damaged or from another cell.</summary>
    public static Batch? Read(string path, Cell cell)
    {
        // Nothing is unpacked until the whole file has proved sound.
        List<(int Length, List<byte[]> Blocks)> parts = [];
        long[]? header = SealedFile.Read(path, file =>
        {
            long[] words = file.Take<long>();
            foreach (long length in file.Take<long>())
            {
                parts.Add(((int)length, []));
                for (long read = 0; read < length; read += Counts.KeysInBlock)
                {
                    parts[^1].Blocks.Add(file.Take<byte>());
                }
            }

            return words;
        });
        return header is [long stamp, long first, long end, long ticks, long threads, long coding] && (ulong)stamp == cell.Stamp
            ? new Batch(new Stretch(first, end), new TimeSpan(ticks), (int)threads, (ValueCoding)coding, ArePools: cell.PoolSize is not null,
                [.. parts.Select(part => Counts.Unpack(part.Length, part.Blocks))])
            : null;
    }

    public void Write(string path, Cell cell) => SealedFile.Write(path, file =>
    {
        file.Put((long)cell.Stamp, Stretch.First, Stretch.End, Elapsed.Ticks, Threads, (long)Coding);
        file.Put<long>(Array.ConvertAll(Parts, part => (long)part.Keys.Count));
        Array.ForEach(Parts, part => part.Pack(file.Put));
    });

    /// <summary>This batch together with the one that follows it.</summary>
    public Batch Then(Batch next) => this with
    {
        Stretch = Stretch with { End = next.Stretch.End },
        Elapsed = Elapsed + next.Elapsed,
        Threads = Math.Max(Threads, next.Threads),
        Parts = ArePools ? [.. Parts, .. next.Parts] : [Parts[0].Plus(next.Parts[0])],
    };

    public Histogram ToHistogram()
    {
        Histogram[] parts = Array.ConvertAll(Parts, part => new Histogram(Coding, [.. part.Keys], [.. part.Times]));
        return ArePools ? Histogram.Sum(parts, arePools: true) : parts[0];
    }
}

using MinPlus.Files;

namespace MinPlus.Sweeps;

/// <summary>Turns saved work into results. It needs nothing but the folder.</summary>
internal static class Merger
{
    private const int MostNamed = 3;

    /// <summary>Writes a cell's histogram and summary, and gives its run. Gives null if a part of the cell is missing.</summary>
    public static Simulation? Finish(SweepFolder folder, Checkpoints checkpoints)
    {
        Simulation? run = checkpoints.Total()?.ToSimulation(checkpoints.Cell);
        if (run is not null)
        {
            folder.Write(folder.PrefixOf(checkpoints.Cell.Name), prefix => RunFiles.Write(run, prefix));
        }

        return run;
    }

    /// <summary>Those of so many shards that have work left in any of the cells.</summary>
    public static Shard[] UnfinishedShards(IEnumerable<Checkpoints> cells, int count)
    {
        (Cell Cell, Stretch[] Gaps)[] open = [.. cells.Select(cell => (cell.Cell, Gaps: cell.VerifyGaps(cell.Cell.Units))).Where(cell => cell.Gaps.Length > 0)];
        return [.. Shard.All(count).Where(shard => open.Any(cell => shard.SlicesOf(cell.Cell).Any(slice => cell.Gaps.Any(slice.Overlaps))))];
    }

    /// <summary>Names the unfinished cells and shards among those given, or gives null if all is there.</summary>
    public static string? Missing(IEnumerable<Checkpoints> cells, int shardCount)
    {
        Checkpoints[] open = [.. cells.Where(cell => cell.VerifyGaps(cell.Cell.Units).Length > 0)];
        Shard[] shards = UnfinishedShards(open, shardCount);
        string names = NameSome([.. open.Select(cell => cell.Cell.Name)]);
        return shards.Length == 0 ? null
            : shardCount == 1 ? $"Samples are missing in {names}."
            : Invariant($"{(shards.Length == 1 ? "Shard" : "Shards")} {Shard.List(shards)} of {shardCount} {(shards.Length == 1 ? "is" : "are")} missing or unfinished, in {names}.");
    }

    public static string NameSome(string[] cells) =>
        string.Join(", ", cells.Take(MostNamed)) + (cells.Length > MostNamed ? Invariant($" and {cells.Length - MostNamed} more") : "");
}

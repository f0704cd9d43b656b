using System.Globalization;
using MinPlus.Files;
using MinPlus.Numerics;

namespace MinPlus.Sweeps;

/// <summary>What a folder records of one cell of its sweep.</summary>
/// <param name="Name">The start of its files' names.</param>
/// <param name="Parameters">All that decides the law of its samples.</param>
/// <param name="Seed">The seed with which <c>simulate</c> gives the same samples.</param>
/// <param name="LeafDigest">Names the very leaves that it is sampled from.</param>
/// <param name="Targets">Each number of units that it was asked for, ascending.</param>
/// <param name="Window">The value of <c>--window</c> that gave its probability, if any.</param>
internal sealed record Cell(string Name, CellParameters Parameters, ulong Seed, ulong LeafDigest, long[] Targets, double? Window)
{
    public Stretch Units => new(0, Targets[^1]);

    public static Cell Parse(string line)
    {
        Dictionary<string, string> pairs = HeaderLine.Parse(line);
        string Take(string key) => pairs.Remove(key, out string? value) ? value : "";
        string name = Take("cell");
        ulong seed = ulong.Parse(Take("seed"), CultureInfo.InvariantCulture);
        ulong leaves = ulong.Parse(Take("leaves"), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        long[] targets = [.. Take("targets").Split('/').Select(target => long.Parse(target, CultureInfo.InvariantCulture))];
        double? window = NumberText.TryParse(Take("window"), out double c) ? c : null;

        // The name becomes a path, and the folder may come from anyone.
        return name is ['N', ..] && name.All(letter => char.IsAsciiLetterOrDigit(letter) || "_.+-".Contains(letter))
            ? new Cell(name, new CellParameters(pairs), seed, leaves, targets, window)
            : throw new FormatException();
    }

    /// <summary>The cell with as many units as are now asked for.</summary>
    public Cell Raised(long units) => units > Units.End ? this with { Targets = [.. Targets, units] } : this;

    public string Format() => HeaderLine.Format(
    [
        ("cell", Name),
        ("seed", Invariant($"{Seed}")),
        ("leaves", Digest.Text(LeafDigest)),
        ("targets", string.Join('/', Targets.Select(target => Invariant($"{target}")))),
        ("window", Window is double c ? NumberText.Format(c) : null),
        .. Parameters.Pairs,
    ]);
}

using System.Globalization;
using MinPlus.Files;
using MinPlus.Numerics;

namespace MinPlus.Sweeps;

/// <summary>All that decides the law of a cell's samples, under the keys of a histogram's header.</summary>
internal sealed class CellParameters(IReadOnlyDictionary<string, string> pairs)
{
    private static readonly string[] DepthKeys = ["depth", "effective_depth"];

    // What lists may vary within one folder.
    private static readonly string[] ListedKeys = [.. DepthKeys, "prob", "leaf_q"];

    /// <summary>In the order of their keys.</summary>
    public IEnumerable<(string Key, string? Value)> Pairs =>
        pairs.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => (pair.Key, (string?)pair.Value));

    public long Depth => Whole("depth") ?? 0;

    public long ExactLevels => Whole("exact_levels") ?? 0;

    /// <summary>The same for all cells that share their leaves.</summary>
    public string LeafKey => HeaderLine.Format(Pairs.Where(pair => !DepthKeys.Contains(pair.Key)));

    /// <param name="process">The process.</param>
    /// <param name="depth">The cell's depth.</param>
    /// <param name="options">How it is sampled.</param>
    /// <param name="table">The process's <see cref="TableDigest"/>.</param>
    public static CellParameters Of(TreeProcess process, long depth, SimulationOptions options, string? table)
    {
        (string Key, string? Value)[] all = [.. ProcessHeader.Pairs(process, depth), ("exact_levels", Invariant($"{options.ExactLevels}")), ("leaf_table", table)];
        return new(all.Where(pair => pair.Value is not null).ToDictionary(pair => pair.Key, pair => pair.Value ?? ""));
    }

    /// <summary>Stands for leaves that have no name of their own, wherever their file lies. Null for other leaves.</summary>
    public static string? TableDigest(Leaves leaves) =>
        leaves.Name == "table" ? Digest.Text(Digest.Of([Digest.Of<ulong>(leaves.Values), Digest.Of<double>(leaves.Weights)])) : null;

    /// <summary>A seed below 2^53 that depends on the sweep's seed and on this cell alone.</summary>
    public ulong SeedIn(ulong sweepSeed) =>
        Digest.Of(HeaderLine.Format([("seed", Invariant($"{sweepSeed}")), .. Pairs.Where(pair => pair.Key != "effective_depth")])) >> 11;

    /// <summary>The process as its results describe it. Leaves from a table are there by name only.</summary>
    public TreeProcess Describe()
    {
        if (ProcessHeader.Read(pairs) is { } process)
        {
            return process;
        }

        double? Number(string key) => NumberText.TryParse(this[key], out double value) ? value : null;
        return new MinPlusProcess(Number("prob") ?? 0, Leaves.Ones.Named("table", Whole("effective_depth") - Depth, Number("leaf_q")));
    }

    /// <summary>Says how the wanted parameters differ from these, or gives null. Only in the same cell must the listed ones agree.</summary>
    public string? Conflict(CellParameters wanted, bool sameCell)
    {
        static string Shown(string? value) => value is null ? "none" : NumberText.Quote(value, 200);
        string? key = Pairs.Concat(wanted.Pairs).Select(pair => pair.Key)
            .Where(key => this[key] != wanted[key] && (sameCell || !ListedKeys.Contains(key)))
            .MinBy(key => key is "model" ? 0 : key is "rule" ? 1 : ListedKeys.Contains(key) ? 3 : 2);
        return key switch
        {
            null => null,
            "leaf_table" or "leaf_q" or "effective_depth" => "another --leaf-table",
            _ => $"--{(key == "leaf_law" ? "leaves" : key.Replace('_', '-'))} {Shown(this[key])}, not {Shown(wanted[key])}",
        };
    }

    private string? this[string key] => pairs.GetValueOrDefault(key);

    private long? Whole(string key) => this[key] is { } text ? long.Parse(text, CultureInfo.InvariantCulture) : null;
}

using System.Numerics.Tensors;
using MinPlus.Files;
using MinPlus.Files.Input;
using MinPlus.Numerics;

namespace MinPlus;

/// <summary>A law of the leaves, read from a table of values and their probabilities or counts.</summary>
public sealed class LeafTable
{
    private const double MostLostMass = 0.01;
    private const double UnremarkableGap = 1e-6;

    // Headers give p to ten decimals.
    private const double SameProbability = 1e-9;

    private readonly Leaves _leaves;
    private readonly long? _levels;

    private LeafTable(TableReader table, Leaves leaves, double total, bool holdsCounts)
    {
        Dictionary<string, string> header = table.Layout.Header;
        bool isOurs = header.ContainsKey("format");
        (_leaves, TotalWeight, Probability, Model) = (leaves, total, table.HeaderNumber("p"), header.GetValueOrDefault("model", "min-plus"));
        _levels = table.HeaderNumber(isOurs ? "effective_depth" : "k") is >= 0 and <= 1e16 and double levels ? (long)levels : null;
        double? q = !isOurs ? table.HeaderNumber("q") : header.GetValueOrDefault("leaf_law") is "ones" or "onetwo" or "four" ? 0 : table.HeaderNumber("leaf_q");
        Q = q is >= 0 and <= 1 ? q : null;
        Warning = holdsCounts || Math.Abs(total - 1) <= UnremarkableGap ? null : InputFile.Located(
            table.Path, 0, Invariant($"the probabilities add up to {total:G8}, which misses 1 by {NumberText.Brief(Math.Abs(total - 1))}. They are normalised."));
    }

    /// <summary>The sum of the weights, before they were normalised.</summary>
    public double TotalWeight { get; }

    /// <summary>A message for the user if the weights are probabilities that miss 1 by more than 1e-6, and otherwise null.</summary>
    public string? Warning { get; }

    /// <summary>The p at which the table was computed, if its header says.</summary>
    internal double? Probability { get; }

    /// <summary>The q of the Bernoulli leaves from which it was computed, with 0 for all ones.</summary>
    internal double? Q { get; }

    internal string Model { get; }

    /// <summary>Reads a table as minplus, the reference tools, R, NumPy, pandas or a spreadsheet saves it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="allowLostMass">Accepts a table whose header shows that it lost more than 1% of its mass.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InputException">The file cannot be read, or is no valid table. The message names the line and the cause.</exception>
    public static LeafTable Read(string path, bool allowLostMass = false, CancellationToken cancellationToken = default)
    {
        using var table = TableReader.Open(path, cancellationToken);
        table.Check(LeafTableWriter.FormatVersion);
        if (table.Layout.Header.ContainsKey("binned_from"))
        {
            throw table.FileError("this law is held in bins, so it is no leaf table. To sample above it, use simulate --exact-levels.");
        }

        if (WeightColumns.Of(table, [.. ColumnNames.Probability, .. ColumnNames.Count]) is not (var valueColumn, { } weightColumn))
        {
            throw InputFile.Error(path, table.Layout.FirstLine, "a leaf table needs two columns, value and prob.");
        }

        if (!allowLostMass)
        {
            double stated = table.HeaderNumber("total") ?? 1;
            RefuseLoss(table, Math.Max(1 - stated, table.HeaderNumber("max_truncated") ?? 0), "its header shows that it lost");
        }

        (ulong[] values, double[] weights) = Rows(table, valueColumn, weightColumn, out bool ascending);
        double total = Summation.Of(weights);
        if (total == 0)
        {
            throw table.FileError("all weights are zero; at least one must be positive.");
        }

        if (!allowLostMass && table.HeaderNumber("total") is <= 1 + MostLostMass and double promised)
        {
            RefuseLoss(table, promised - total, "it seems cut short, since against its header's total it lacks");
        }

        bool holdsCounts = ColumnNames.Count.Contains(weightColumn.Key) || Array.TrueForAll(weights, double.IsInteger);
        if (!ascending || !double.IsNormal(total) || TensorPrimitives.Min<double>(weights) / total == 0)
        {
            return new LeafTable(table, Leaves.FromWeights(values, weights), total, holdsCounts);
        }

        // The usual table needs only this division, and is too large to copy.
        TensorPrimitives.Divide(weights, total, weights);
        return new LeafTable(table, new Leaves("table", values, weights), total, holdsCounts);
    }

    /// <summary>The leaves for a min-plus process. They stand for the levels in the table's header if it was computed at the same p.</summary>
    public Leaves LeavesAt(double probability) => LeavesAt(probability, "min-plus");

    internal Leaves LeavesAt(double probability, string? model) =>
        model == Model && IsComputedAt(probability) ? _leaves.Named("table", _levels, Q) : _leaves.Named("table", levels: null);

    internal bool IsComputedAt(double probability) => Math.Abs(Probability - probability ?? 1) < SameProbability;

    // Rows of weight 0 are left out.
    private static (ulong[], double[]) Rows(TableReader table, Column valueColumn, Column weightColumn, out bool ascending)
    {
        var rows = new PairList<double>(table.ExpectedRows());
        ascending = true;
        while (table.Next())
        {
            if (!table.TryWhole(valueColumn, out ulong value))
            {
                throw table.CellError(valueColumn, "value", "is not a whole number from 0 to 2^64 - 1.");
            }

            double weight = table.Number(weightColumn);
            if (weight != 0)
            {
                ascending &= rows.Ascends(value);
                rows.Add(value, weight > 0 ? weight : throw table.CellError(weightColumn, "weight", "is negative. Correct it, or set it to 0."));
            }
        }

        return rows.ToArrays();
    }

    private static void RefuseLoss(TableReader table, double lost, string evidence)
    {
        if (lost > MostLostMass)
        {
            throw table.FileError(Invariant($"{evidence} {100 * lost:G5}% of its mass, so results would be wrong. ")
                + "Use simulate --exact-levels in place of the table, or insist with --allow-lost-mass.");
        }
    }
}

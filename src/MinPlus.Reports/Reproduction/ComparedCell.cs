using MinPlus.Reports.Pages;

namespace MinPlus.Reports.Reproduction;

/// <summary>A cell that holds a comparison. The findings are gathered from these, so they cannot stray from the tables.</summary>
/// <param name="Heading">Its column's.</param>
/// <param name="Lines">What it shows.</param>
/// <param name="Subject">What is compared, for a sentence.</param>
/// <param name="Comparison">The figures.</param>
internal sealed record ComparedCell(string Heading, IReadOnlyList<string> Lines, string Subject, Comparison Comparison) : TableCell(Heading, Lines);

internal static class ComparedRows
{
    private static readonly TableCell Key = new("", ["published", "Monte Carlo", "computed", "distance"]) { IsText = true };

    /// <summary>Adds a cell of four lines, as in the paper's own tables. Either side may be missing where the value is undefined.</summary>
    public static TableRow Compare(this TableRow row, string column, string heading, string printed, Quantity? ours)
    {
        static string Given(TableCell cell) => cell.IsText ? cell.Lines[0] : $"{cell.Heading} = {cell.Lines[0]}";
        string place = string.Join(", ", row.Cells.TakeWhile(cell => cell != Key).Select(Given));
        if (!row.Cells.Contains(Key))
        {
            row.Add(Key);
        }

        if (ours is null)
        {
            return row.Add(new TableCell(heading, [.. Key.Lines.Select(_ => Show.Nothing)]));
        }

        var comparison = new Comparison(printed, ours);
        return row.Add(Cell(row, $"{column}_", heading, Lines(comparison), $"{heading} ({place})", comparison));
    }

    /// <summary>A row for one figure of the running text.</summary>
    public static TableRow InText(string subject, string printed, Quantity ours)
    {
        var comparison = new Comparison(printed, ours);
        string[] lines = Lines(comparison);
        TableRow row = new TableRow().Text("quantity", "quantity", subject);
        foreach ((string heading, string line) in Key.Lines.Zip(lines).SkipLast(1))
        {
            row.Add(new TableCell(heading, [line]));
        }

        return row.Add(Cell(row, "", Key.Lines[^1], [lines[^1]], subject, comparison));
    }

    private static string[] Lines(Comparison comparison) =>
        [comparison.PrintedText, Show.Sampled(comparison.Ours.Sampled), Show.Computed(comparison.Ours.Computed, 6), comparison.DistanceText];

    private static ComparedCell Cell(TableRow row, string prefix, string heading, string[] lines, string subject, Comparison comparison)
    {
        row.Data
            .Number($"{prefix}published", comparison.Value)
            .Number($"{prefix}published_error", comparison.IsRandom ? comparison.Ours.StandardError : null)
            .Estimate($"{prefix}sampled", comparison.Ours.Sampled)
            .Estimate($"{prefix}computed", comparison.Ours.Computed)
            .Number($"{prefix}distance", comparison.Distance)
            .Text($"{prefix}verdict", comparison.Verdict switch { Verdict.Agrees => "agrees", Verdict.LastDigit => "last-digit", _ => "differs" });
        return new ComparedCell(heading, lines, subject, comparison) { IsMarked = comparison.Verdict == Verdict.Differs };
    }
}

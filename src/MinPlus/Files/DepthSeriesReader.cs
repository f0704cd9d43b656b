using MinPlus.Files.Input;
using MinPlus.Numerics;

namespace MinPlus.Files;

/// <summary>Reads a quantity against depth.</summary>
internal static class DepthSeriesReader
{
    public const int MostRows = 1_000_000;

    // Two results for one depth that lie more standard errors apart than this are not of one process.
    private const double MostDiscord = 6;

    private static readonly string[] MeanLog = ["meanlog", "meanlogx", "meanln", "meanlnx", "elogx", "elnx", "elogxn", "elnxn"];
    private static readonly string[] ProcessColumns = ["model", "rule", "prob", "p", "window", "leaves", "q"];

    public static IReadOnlyList<DepthSeries> Read(string path, string? name, double? power, CancellationToken cancellation)
    {
        using var table = TableReader.Open(path, cancellation);
        table.Check(RunFiles.FormatVersion);
        (Column[] depths, Column value, Column? error) = Columns(table, name);
        double exponent = power ?? (value.Key == "varlog" ? 1 : MeanLog.Contains(value.Key) || value.Key.StartsWith("logquantile", StringComparison.Ordinal) || value.Key == "logmean" ? 0.5 : 0);
        Column[] describing = [.. table.Layout.Columns.Where(column => column != value && ProcessColumns.Contains(column.Key))];
        OrderedDictionary<string, Gathered> all = [];
        while (table.Next())
        {
            if (table.Rows > MostRows)
            {
                throw table.RowError(Invariant($"a depth series has at most {MostRows} rows."));
            }

            Dictionary<string, string> process = Process(table, describing);
            string key = string.Join('\n', process);
            Gathered series = all.TryGetValue(key, out Gathered? begun) ? begun : all[key] = new Gathered(process);
            long depth = Depth(table, depths.FirstOrDefault(column => !IsMissing(table, column)) ?? depths[^1]);
            if (depth is 0 or TreeProcess.InfiniteDepth || IsMissing(table, value))
            {
                series.Skipped++;
                continue;
            }

            double scale = Math.Pow(depth, exponent), spread = error is null || IsMissing(table, error) ? 0 : table.Number(error);
            var point = new Estimate(table.Number(value) / scale, spread / scale);
            series.Add(table, depth, spread < 0 ? throw table.RowError("the error is negative.")
                : Math.Abs(point.Value) + point.Error < 1e150 ? point : throw table.RowError("the value or its error is beyond the limit of 1e150."));
        }

        string quantity = (value.Key.Length > 0 ? value.Name : Invariant($"column {value.Index + 1}"))
            + exponent switch { 0 => "", 0.5 => "/sqrt(N)", 1 => "/N", _ => $"/N^{NumberText.Format(exponent)}" };
        return [.. all.Values.Select(series => new DepthSeries(quantity, series.Process, [.. series.Points.Select(point => (point.Key, point.Value))], series.Skipped))];
    }

    // The depth columns are given best first: a row without an effective depth still has a depth.
    private static (Column[] Depths, Column Value, Column? Error) Columns(TableReader table, string? name)
    {
        Column[] columns = [.. table.Layout.Columns.Where(column => !table.Layout.HasHeading || !column.IsIndex)];
        Column[] depths = [.. ColumnNames.Depth.Select(key => table.Find([key])).OfType<Column>()];
        Column? error = table.Find(ColumnNames.Error);
        bool byPosition = depths.Length == 0 && columns.Length is 2 or 3 && !table.Layout.Header.ContainsKey("p") && table.Find(ColumnNames.Count) is null;
        if (byPosition)
        {
            (depths, error) = (columns[..1], error ?? (table.Layout.HasHeading && name is not null ? null : columns.ElementAtOrDefault(2)));
        }

        // Under an unknown heading, a third column could as well be another quantity.
        if (depths.Length == 0 || (byPosition && columns.Length == 3 && (table.Layout.HasHeading ? name is null && !ColumnNames.Error.Contains(columns[2].Key) : columns[0].CountsRows)))
        {
            throw InputFile.Error(table.Path, table.Layout.FirstLine, "it is not clear which columns hold the series. Head them depth, value and, if there is one, error.");
        }

        Column? ErrorOf(Column of) => table.Find(ColumnNames.Error.SelectMany(key => new[] { of.Key + key, key + of.Key }).Where(key => key != of.Key));
        Column[] others = [.. columns.Where(column => !depths.Contains(column) && column != error && !ProcessColumns.Contains(column.Key))];
        others = [.. others.Except(others.Where(column => column.Key.Length > 0).Select(ErrorOf).OfType<Column>())];
        Column value = (name is not null ? columns.FirstOrDefault(column => column.Name == name) ?? table.Find([ColumnNames.Key(name)])
                : table.Find([.. MeanLog, "value"]) ?? (others.Length == 1 ? others[0] : null))
            ?? throw table.FileError((name is null ? "it is not clear which column to extrapolate" : $"it has no column {NumberText.Quote(name)}")
                + $". Choose with --column among {NumberText.Quote(string.Join(", ", others.Select(column => column.Name)), 200)}.");
        return (depths, value, (value.Key.Length > 0 ? ErrorOf(value) : null) ?? (others.Length == 1 || error?.Index == value.Index + 1 ? error : null));
    }

    // In a window, p changes with the depth.
    private static Dictionary<string, string> Process(TableReader table, Column[] columns)
    {
        Dictionary<string, string> cells = [];
        foreach (Column column in columns.Where(column => !IsMissing(table, column)))
        {
            cells[column.Key == "p" ? "prob" : column.Key] = column.Key is "model" or "rule" or "leaves" ? table.Text(column) : NumberText.Format(table.Number(column));
        }

        return cells.ContainsKey("window") ? cells.Where(cell => cell.Key != "prob").ToDictionary() : cells;
    }

    private static bool IsMissing(TableReader table, Column column) => table.Text(column) is "" or "NA";

    private static long Depth(TableReader table, Column column) =>
        table.Text(column).Equals("inf", StringComparison.OrdinalIgnoreCase) ? TreeProcess.InfiniteDepth
        : table.TryWhole(column, out ulong depth) && depth <= 1e16 ? (long)depth
        : throw table.CellError(column, "depth", "is not a whole number from 0 to 1e16.");

    private sealed class Gathered(Dictionary<string, string> process)
    {
        private readonly HashSet<(long, Estimate)> _seen = [];

        public Dictionary<string, string> Process => process;

        public SortedDictionary<long, Estimate> Points { get; } = [];

        public int Skipped { get; set; }

        // A row that repeats counts once. Different results for one depth are averaged, with weights 1 / error^2.
        public void Add(TableReader table, long depth, Estimate point)
        {
            if (_seen.Add((depth, point)) && !Points.TryAdd(depth, point))
            {
                Estimate earlier = Points[depth];
                double both = double.Hypot(earlier.Error, point.Error), share = Math.Pow(earlier.Error / both, 2);
                Points[depth] = Math.Abs(point.Value - earlier.Value) < MostDiscord * both
                    ? new Estimate(earlier.Value + (share * (point.Value - earlier.Value)), earlier.Error / both * point.Error)
                    : throw table.RowError(Invariant($"depth {depth} came before, with a value that its errors do not allow. Keep one of the rows."));
            }
        }
    }
}

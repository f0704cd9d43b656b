using System.CommandLine;
using System.Globalization;
using MinPlus.Cli.Flags;
using MinPlus.Files;
using MinPlus.Files.Input;
using MinPlus.Numerics;

namespace MinPlus.Cli.Commands;

internal sealed class AnalyzeCommand : Command
{
    // Low enough that a folder of a hundred good runs raises a false alarm once in a hundred times.
    private const double RejectionLevel = 1e-4;

    private readonly Terminal _terminal;
    private readonly Argument<string[]> _paths = new("PATH")
    {
        Description = "Histograms, sample files, or folders of them. Flags override what a file says of its process.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly ProcessOverrides _process;
    private readonly QueryFlags _queries;
    private readonly Option<bool> _noFit = new("--no-fit") { Description = "Give the statistics without computing any law." };
    private readonly Flag<int> _threads = CommonFlags.Threads();
    private readonly Flag<Plot?> _plot = Plot.Flag();
    private readonly Flag<ResultFormat> _format = CommonFlags.Format();

    public AnalyzeCommand(Terminal terminal)
        : base("analyze", "Statistics of saved histograms or samples, and their fit to the computed law.")
    {
        (_terminal, _process, _queries) = (terminal, new ProcessOverrides(this, terminal), new QueryFlags(this));
        Add(_paths);
        Array.ForEach<Option>([_noFit, _threads, _plot, _format], Add);
        SetAction(arguments => terminal.Print(Rows(arguments), _format.Read(arguments)));
    }

    private IEnumerable<ResultRow> Rows(ParseResult arguments)
    {
        Query[] queries = _queries.Read(arguments);
        Plot? plot = _plot.Read(arguments);
        var options = new LawOptions { Threads = _threads.Read(arguments), CancellationToken = _terminal.Cancellation };
        string[] paths = RunPaths.Expand(FileArgument.Read(arguments.GetValue(_paths) ?? [], this));
        Dictionary<string, string> given = _process.Read(arguments);

        // Every file is read before the first law is computed.
        Run[] runs = [.. from path in paths let file = SampleFile.Read(path, _terminal.Cancellation) select new Run(path, file, _process.Attribute(file, given))];
        bool fits = !arguments.GetValue(_noFit);
        foreach (Run run in runs)
        {
            if (fits && run is { NoFit: null, IsTested: false })
            {
                Test([.. runs.Where(other => other.NoFit is null && other.Attribution.Key == run.Attribution.Key)], options, keepLaws: plot is not null);
            }

            Comment(run, fits);
            yield return Row(run, queries);
            plot?.Add(run.Attribution.Series, run.File, run.Law, Path.GetFileName(run.Path));
        }

        plot?.Save(_terminal);
    }

    // All depths of one process come from one pass.
    private void Test(Run[] runs, LawOptions options, bool keepLaws)
    {
        using var progress = new ProgressLine(_terminal, "analyze");
        ILookup<long, Run> byDepth = runs.ToLookup(run => run.Attribution.Series?.Depths[0] ?? 0);
        try
        {
            foreach (ComputedLaw law in runs[0].Attribution.Series?.Process.LawsAt(byDepth.Select(depth => depth.Key), options with { Progress = progress }) ?? [])
            {
                foreach (Run run in byDepth[law.Depth])
                {
                    (run.Fit, run.Law) = (GoodnessOfFit.Of(run.File.Histogram, law), keepLaws ? law : null);
                    run.NoFit = run.Fit is null ? "the law is not known well enough for so many samples" : null;
                }
            }
        }
        catch (Exception error) when (error is InputException or ComputationException)
        {
            // The deepest law is the likeliest to have been refused, and the others may still be within reach.
            long deepest = byDepth.Max(depth => depth.Key);
            byDepth[deepest].ToList().ForEach(run => run.NoFit = $"its law could not be computed: {error.Message.TrimEnd('.')}");
            if (Array.FindAll(runs, run => run is { NoFit: null, IsTested: false }) is { Length: > 0 } left)
            {
                Test(left, options, keepLaws);
            }
        }
    }

    private void Comment(Run run, bool fits)
    {
        if (run.NoFit is not null && (fits || !run.File.IsIndependent))
        {
            _terminal.Warn(InputFile.Located(run.Path, 0, $"there is no fit, because {run.NoFit}."));
        }
        else if (run.Fit is { PValue: < RejectionLevel } fit)
        {
            string pValue = fit.PValue > 0 ? NumberText.Brief(fit.PValue) : "below 1e-300";
            string hint = run.File.Origin.DepthAboveTable is null ? "" : ", and whether its leaf table lost mass above a cap";
            _terminal.Warn(InputFile.Located(run.Path, 0, $"the samples do not follow the law (p-value {pValue}). Check the process{hint}."));
        }
    }

    private static ResultRow Row(Run run, Query[] queries)
    {
        (Series? series, SampleFile file) = (run.Attribution.Series, run.File);
        ResultRow row = new ResultRow().Text("file", run.Path).WithProcess(series?.Process ?? MinPlusProcess.Critical, series?.Depths[0] ?? 0, series?.Window);
        foreach (string column in series is null ? row.Cells.Keys.Skip(1).ToArray() : [])
        {
            row.Text(column, null);
        }

        row.Text("method", file.Method);
        (file.IsIndependent ? row : row.Number("pools", file.Pools).Number("pool_size", file.PoolSize))
            .Number("exact_levels", file.Origin.ExactLevels is long exact && exact <= series?.Depths[0] && series.Process.Leaves.Name != "table" ? exact : null)
            .Digits("seed", file.Seed?.ToString(CultureInfo.InvariantCulture));
        Query.Answer(queries, row.WithHistogram(file.Histogram), file.Histogram);

        // The members of a pool are correlated, so the usual standard errors would be too small.
        foreach ((string column, ResultCell cell) in file.IsIndependent ? [] : row.Cells.Where(cell => cell.Value.Estimate is not null).ToArray())
        {
            row.Estimate(column, new Estimate(cell.Estimate?.Value ?? 0, double.PositiveInfinity));
        }

        return row
            .Text("process_from", series is null ? null : string.Join(" + ", run.Attribution.Sources))
            .Digits("fit_p_value", run.Fit is null ? null : NumberText.Brief(run.Fit.PValue))
            .Text("fit", run.Fit is null ? null : run.Fit.PValue < RejectionLevel ? "rejected" : "consistent");
    }

    private sealed class Run(string path, SampleFile file, Attribution attribution)
    {
        public string Path => path;

        public SampleFile File => file;

        public Attribution Attribution => attribution;

        /// <summary>Why there is no test.</summary>
        public string? NoFit { get; set; } =
            file.IsIndependent ? attribution.Gap : "the members of a pool are correlated. For the same reason there are no standard errors";

        public GoodnessOfFit? Fit { get; set; }

        public bool IsTested => Fit is not null;

        public ComputedLaw? Law { get; set; }
    }
}

using MinPlus.Cli.Flags;
using MinPlus.Files;
using MinPlus.Reports.Figures;

namespace MinPlus.Cli;

/// <summary>Gathers the results of a command for its <c>--plot</c> figure.</summary>
internal sealed class Plot(string path)
{
    private const int MostResults = 14;

    private readonly List<(int Number, PlottedLaw Result, bool NeedsLaw)> _kept = [];
    private int _count;
    private int _stride = 1;

    public static Flag<Plot?> Flag() => new("--plot", "FILE", "Draw the distribution, as .svg, .pdf or .png.", Checked, null);

    public void Add(TreeProcess process, ComputedLaw law) => Keep(new PlottedLaw(process, law.Depth, law, Samples: null), needsLaw: false);

    public void Add(Simulation run) =>
        Keep(new PlottedLaw(run.Process, run.Depth, Law: null, run.Histogram) { HasErrors = run.Method == SimulationMethod.Tree }, needsLaw: true);

    public void Add(Series? series, SampleFile file, ComputedLaw? law, string name) => Keep(
        new PlottedLaw(series?.Process, series?.Depths[0] ?? 0, law, file.Histogram) { Name = name, HasErrors = file.IsIndependent },
        needsLaw: false);

    public void RefuseSamePath(string other)
    {
        if (Path.GetFullPath(other) == Path.GetFullPath(path))
        {
            throw new InputException("--plot would overwrite the file of --out. Give them different names.");
        }
    }

    public void Save(Terminal terminal)
    {
        if (_kept.Count < _count)
        {
            terminal.Warn(Invariant($"--plot: {_count} results would crowd the figure, so it shows {_kept.Count}, spread evenly among them."));
        }

        DistributionFigure.Of([.. _kept.Select(kept => kept.NeedsLaw ? WithLaw(kept.Result, terminal) : kept.Result)]).Save(path);
    }

    private static Plot Checked(string text)
    {
        _ = Figure.FormatOf(FlagText.Path(text));
        AtomicFile.CheckWritable(text);
        return new Plot(text);
    }

    private static PlottedLaw WithLaw(PlottedLaw result, Terminal terminal)
    {
        using var progress = new ProgressLine(terminal, "law for the figure");
        try
        {
            // A figure shows no more than a few digits.
            var options = new LawOptions { Tolerance = 1e-5, Progress = progress, CancellationToken = terminal.Cancellation };
            return result with { Law = result.Process?.LawAt(result.Depth, options) };
        }
        catch (Exception error) when (error is InputException or ComputationException)
        {
            terminal.Warn($"--plot: the samples are drawn without their law. {error.Message}");
            return result;
        }
    }

    // Keeps every stride-th result and the latest, and doubles the stride when they are too many.
    private void Keep(PlottedLaw result, bool needsLaw)
    {
        _kept.RemoveAll(kept => kept.Number % _stride != 0);
        if (_kept.Count == MostResults)
        {
            _stride *= 2;
            _kept.RemoveAll(kept => kept.Number % _stride != 0);
        }

        _kept.Add((_count++, result, needsLaw));
    }
}

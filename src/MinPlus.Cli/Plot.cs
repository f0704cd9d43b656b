using MinPlus.Cli.Flags;

namespace MinPlus.Cli;

/// <summary>Gathers the results of a command for its <c>--plot</c> figure.</summary>
internal sealed class Plot
{
    private readonly List<object> _results = [];

    public static Flag<Plot?> Flag() => new("--plot", "FILE", "Not available yet.", _ => throw new InputException("It is not available yet."), null);

    public void Add(TreeProcess process, ComputedLaw law) => _results.Add((process, law));

    public void Add(Simulation run) => _results.Add(run);

    public void Save(Terminal terminal) => terminal.Warn(Invariant($"{_results.Count} results were not drawn."));
}

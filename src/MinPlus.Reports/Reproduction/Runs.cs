using System.Buffers.Binary;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using MinPlus.Numerics;
using MinPlus.Reports.Pages;

namespace MinPlus.Reports.Reproduction;

/// <summary>How the paper's runs are sampled.</summary>
/// <param name="Samples">M.</param>
/// <param name="Seed">The source of each run's own seed.</param>
/// <param name="PaperSplit">Whether to take the paper's exact levels, rather than all but <see cref="SimulatedLevels"/>.</param>
internal sealed record SamplingChoice(long Samples, ulong Seed, bool PaperSplit)
{
    /// <summary>Each sample then combines 4096 leaves, so a law that breaks the recursion would not pass.</summary>
    public const int SimulatedLevels = 12;

    /// <summary>Above p = 1/2 little can be pruned, and the leaves take many values, so a level costs several times as much.</summary>
    public const int SupercriticalLevels = 10;

    public long ExactLevels(Setting setting) =>
        PaperSplit ? Published.ExactLevels(setting.Depth) : setting.Depth - (setting.P > 0.5 ? SupercriticalLevels : SimulatedLevels);

    /// <summary>It depends on the setting alone, so leaving out sections changes no number. Below 2^53, it survives JSON.</summary>
    public ulong SeedOf(Setting setting) => BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(
        Encoding.UTF8.GetBytes(Invariant($"{Seed} {setting.Depth} {NumberText.Format(setting.P)} {NumberText.Format(setting.Q)}")))) >> 11;
}

/// <summary>All the runs that the chosen sections need, each done once.</summary>
internal sealed class Runs
{
    // Pruning makes each level cost about this many times the one below.
    private const double LevelCost = 1.5;

    private readonly Dictionary<Setting, Run> _runs = [];

    public Runs(IEnumerable<Setting> settings, SamplingChoice sampling, ReportOptions options)
    {
        (Sampling, Options) = (sampling, options);
        Setting[] all = [.. settings.Distinct()];
        Dictionary<Setting, ComputedLaw> laws = options
            .SideBySide([.. all.GroupBy(setting => setting with { Depth = 0 })], (group, each) =>
                group.Key.Process.LawsAt(group.Select(setting => setting.Depth), each)
                    .Select(law => (group.Key with { Depth = law.Depth }, law)).ToArray())
            .SelectMany(pass => pass).ToDictionary();
        double Cost(Setting setting) =>
            Math.Pow(LevelCost, Math.Max(SamplingChoice.SimulatedLevels, setting.Depth - sampling.ExactLevels(setting)));
        (double done, double total) = (0, all.Sum(Cost));
        foreach (Setting setting in all)
        {
            var progress = new Stretch(options.Progress, done / total, Cost(setting) / total);
            Simulation samples = Simulate(setting.Process, setting.Depth, sampling.ExactLevels(setting), sampling.SeedOf(setting), progress);
            _runs[setting] = new Run(setting, laws[setting], samples);
            done += Cost(setting);
        }
    }

    public SamplingChoice Sampling { get; }

    public ReportOptions Options { get; }

    /// <summary>Every simulation, for the manifest.</summary>
    public JsonArray Log { get; } = [];

    public IReadOnlyCollection<Run> All => _runs.Values;

    public Run this[Setting setting] => _runs[setting];

    public Simulation Simulate(MinPlusProcess process, long depth, long exactLevels, ulong seed, IProgress<double>? progress = null)
    {
        long start = Stopwatch.GetTimestamp();
        Simulation run = process.Simulate(depth, new SimulationOptions
        {
            Samples = Sampling.Samples,
            Seed = seed,
            ExactLevels = exactLevels,
            Threads = Options.Threads,
            Progress = progress,
            CancellationToken = Options.Cancellation,
        });
        Log.Add(new JsonObject
        {
            ["prob"] = process.Probability,
            ["leaves"] = process.Leaves.Name,
            ["q"] = process.Leaves.Q,
            ["depth"] = depth,
            ["exact_levels"] = exactLevels,
            ["samples"] = Sampling.Samples,
            ["seed"] = seed,
            ["seconds"] = Math.Round(Stopwatch.GetElapsedTime(start).TotalSeconds, 3),
        });
        return run;
    }

    /// <summary>Reports one run's progress as a part of the whole.</summary>
    private sealed class Stretch(IProgress<double>? whole, double start, double length) : IProgress<double>
    {
        public void Report(double value) => whole?.Report(start + (length * value));
    }
}

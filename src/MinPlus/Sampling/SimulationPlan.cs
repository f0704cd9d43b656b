using System.Diagnostics;
using MinPlus.Numerics;

namespace MinPlus.Sampling;

/// <summary>A checked Monte Carlo job, with its seed fixed and its leaves prepared.</summary>
internal sealed class SimulationPlan
{
    public const int MostThreads = 1024;

    private const double MostDays = 30;

    private readonly SimulationOptions _options;

    /// <summary>Checks the job, then prepares the leaves unless a forest for the same process and exact levels is given.</summary>
    public SimulationPlan(TreeProcess process, long depth, SimulationOptions options, Forest? forest = null)
    {
        Shape = CheckedShape(depth, options);
        (Process, Depth, _options) = (process, depth, options);
        Seed = options.Seed ?? (ulong)Random.Shared.NextInt64(1L << 53);
        Forest = forest ?? process.Plant(options.ExactLevels, new LawOptions { Threads = options.Threads, CancellationToken = options.CancellationToken });
    }

    public TreeProcess Process { get; }

    public long Depth { get; }

    public long Samples => _options.Samples;

    public long ExactLevels => _options.ExactLevels;

    /// <summary>A picked seed is below 2^53, so that it survives JSON and spreadsheets.</summary>
    public ulong Seed { get; }

    public Forest Forest { get; }

    public TreeShape Shape { get; }

    /// <summary>A forecast of the time that all samples take.</summary>
    public double ForecastSeconds => Forest.SecondsPerSample(Shape) * Math.Ceiling((double)Samples / _options.Threads);

    /// <summary>Checks the limits that need no computation.</summary>
    public static TreeShape CheckedShape(long depth, SimulationOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(depth);
        ArgumentOutOfRangeException.ThrowIfNegative(options.ExactLevels);
        ArgumentOutOfRangeException.ThrowIfNegative(options.Cutoff ?? 0, nameof(options.Cutoff));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Samples);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Samples, RandomStream.MostSamples);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        long levels = depth - options.ExactLevels;
        return levels switch
        {
            < 0 => throw new InputException(Invariant($"--exact-levels {options.ExactLevels} is more than the depth, {depth}. Lower it.")),
            > Forest.MostLevels => throw new InputException(
                $"Trees of {Depths.Text(depth == TreeProcess.InfiniteDepth ? depth : levels)} simulated levels would never finish. {Remedy(depth)}"),
            _ => new TreeShape((int)levels, options.Cutoff),
        };
    }

    public void RefuseIfEndless()
    {
        // No tree costs a microsecond for each leaf, so most runs need no forecast.
        const double limit = MostDays * 86_400;
        if (Math.ScaleB(1e-6 * Samples, Shape.Levels) > limit && ForecastSeconds is > limit and double seconds)
        {
            throw new InputException(Invariant($"This run would take about {NumberText.Duration(seconds)}; the limit is {MostDays} days. ")
                + (Shape.Levels > 20 ? Remedy(Depth) : "Lower --samples, or use law, which needs no samples."));
        }
    }

    /// <summary>Takes all samples. The receiver, if any, gets their keys in order.</summary>
    public Simulation Run(Action<ReadOnlySpan<ulong>>? receiver = null) => Run(0, Samples, receiver);

    /// <summary>Takes a stretch of the samples. The histograms of stretches add up to that of the whole, exactly.</summary>
    public Simulation Run(long firstSample, long count, Action<ReadOnlySpan<ulong>>? receiver = null)
    {
        long start = Stopwatch.GetTimestamp();
        int threads = (int)Math.Min(Math.Min(_options.Threads, MostThreads), count);
        using var team = new SamplerTeam(Forest, Shape, Seed, threads, _options.CancellationToken);
        Histogram histogram = team.Run(firstSample, count, receiver, _options.Progress);
        return new Simulation(Process, Depth, ExactLevels, Seed, histogram) { Elapsed = Stopwatch.GetElapsedTime(start), Threads = threads };
    }

    private static string Remedy(long depth) => depth == TreeProcess.InfiniteDepth
        ? "Give a finite depth with --exact-levels, or use law."
        : Invariant($"Take the lowest levels from the computed law with --exact-levels {depth - 20}, or use law, which needs no samples.");
}

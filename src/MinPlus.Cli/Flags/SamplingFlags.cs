using System.CommandLine;
using MinPlus.Sampling;

namespace MinPlus.Cli.Flags;

/// <summary>The flags that say how trees are sampled.</summary>
internal sealed class SamplingFlags
{
    private readonly Flag<long> _samples =
        new("--samples", "M", "The number of samples. [default: 1e5]", text => FlagText.Whole(text, 1, RandomStream.MostSamples), 100_000);

    private readonly Flag<ulong?> _seed = new("--seed", "S", "Fixes the samples; decimal or 0x. [default: picked and recorded]", text => FlagText.Seed(text), null);
    private readonly Flag<long> _exactLevels =
        new("--exact-levels", "K", "Take the lowest K levels from the computed law. [default: 0]", text => FlagText.Whole(text, 0, FlagText.MostDepth), 0);

    private readonly Flag<int> _threads = CommonFlags.Threads();
    private readonly Flag<int?> _cutoff = new(
        "--cutoff", "K", "Evaluate subtrees up to height K whole. It never changes a result. [default: fastest]", text => (int)FlagText.Whole(text, 0, 64), null);

    public SamplingFlags(Command command) => Array.ForEach<Option>([_samples, _seed, _exactLevels, _threads, _cutoff], command.Add);

    public SimulationOptions Read(ParseResult arguments, CancellationToken cancellation) => new()
    {
        Samples = _samples.Read(arguments),
        Seed = _seed.Read(arguments),
        ExactLevels = _exactLevels.Read(arguments),
        Threads = _threads.Read(arguments),
        Cutoff = _cutoff.Read(arguments),
        CancellationToken = cancellation,
    };
}

using MinPlus.Laws;
using MinPlus.Sampling;

namespace MinPlus.Sweeps;

/// <summary>The law at the foot of the sampled trees, to the last bit.</summary>
/// <remarks>Another processor or release may compute it a little differently, so a sweep stores it, and every shard samples from that copy.</remarks>
internal sealed class SharedLeaves(Bin[] bins)
{
    public ulong Digest { get; } = Sweeps.Digest.Of<Bin>(bins);

    public static SharedLeaves Compute(TreeProcess process, SimulationOptions options)
    {
        var lawOptions = new LawOptions { Threads = options.Threads, CancellationToken = options.CancellationToken };
        IEnumerable<Bin> bins = options.ExactLevels == 0
            ? process.Leaves.Values.Zip(process.Leaves.Weights, (value, weight) => new Bin(value, 1, weight))
            : process.LawAt(options.ExactLevels, lawOptions).Main.Bins;
        return new([.. bins.Where(bin => bin.Mass > 0)]);
    }

    /// <summary>The stored leaves, or null if they are absent or damaged.</summary>
    public static SharedLeaves? Read(SweepFolder folder, ulong digest) =>
        SealedFile.Read(folder.LeavesPath(digest), file => new SharedLeaves(file.Take<Bin>())) is { } leaves && leaves.Digest == digest ? leaves : null;

    public void Write(SweepFolder folder) => folder.Write(folder.LeavesPath(Digest), path => SealedFile.Write(path, file => file.Put(bins)));

    public Forest Plant(TreeProcess process, long exactLevels) => new MinPlusForest(process.Probability, exactLevels == 0
        ? LeafSampler.Of(new Leaves("table", [.. bins.Select(bin => bin.First)], [.. bins.Select(bin => bin.Mass)]) { PowerTail = process.Leaves.PowerTail })
        : LeafSampler.Of(new Stored(bins)));

    // A sampler reads nothing but the bins.
    private sealed class Stored(Bin[] bins) : Distribution
    {
        public override IEnumerable<Bin> Bins => bins;

        public override Moments Moments => Moments.Unknown;

        public override IEnumerable<(double Value, double Probability)> Atoms => [];

        public override Estimate Probability(double value) => throw new NotSupportedException();

        public override Estimate Cdf(double value) => throw new NotSupportedException();

        public override Estimate Tail(double value) => throw new NotSupportedException();

        public override double Quantile(double level) => throw new NotSupportedException();
    }
}

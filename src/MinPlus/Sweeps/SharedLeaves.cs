using MinPlus.Laws;
using MinPlus.Models;
using MinPlus.Sampling;

namespace MinPlus.Sweeps;

/// <summary>A <see cref="Bin"/> in the layout of a sweep's files, which must not change with it.</summary>
internal readonly record struct StoredBin(ulong First, ulong Width, ulong Stride, double Mass);

/// <summary>The law at the foot of the sampled trees, to the last bit.</summary>
/// <remarks>Another processor or release may compute it a little differently, so a sweep stores it, and every shard samples from that copy.</remarks>
/// <param name="coding">Whether a bin's first value is a whole number, or the key of a real one.</param>
/// <param name="bins">The values of positive mass, in ascending order.</param>
internal sealed class SharedLeaves(ValueCoding coding, StoredBin[] bins)
{
    public ulong Digest { get; } = Sweeps.Digest.Of([(ulong)coding, Sweeps.Digest.Of<StoredBin>(bins)]);

    private double[] RealValues => Array.ConvertAll(bins, bin => coding.Value(bin.First));

    private double[] Masses => Array.ConvertAll(bins, bin => bin.Mass);

    /// <summary>The listed values of the leaves, without any power tail.</summary>
    public static SharedLeaves Of(Leaves leaves) => leaves.AreWhole
        ? Of(ValueCoding.Whole, leaves.Values, leaves.Weights)
        : Of(ValueCoding.Real, leaves.RealValues.Select(ValueKeys.OfReal), leaves.Weights);

    public static SharedLeaves Of(Distribution law) => law is AtomDistribution { Unrounded: var atoms }
        ? Of(ValueCoding.Real, atoms.Values.Select(ValueKeys.OfReal), atoms.Masses)
        : new(ValueCoding.Whole, [.. from bin in law.Bins where bin.Mass > 0 select new StoredBin(bin.First, bin.Width, bin.Stride, bin.Mass)]);

    /// <summary>The stored leaves, or null if they are absent or damaged.</summary>
    public static SharedLeaves? Read(SweepFolder folder, ulong digest) => SealedFile.Read(folder.LeavesPath(digest), file =>
    {
        var leaves = new SharedLeaves((ValueCoding)file.Take<long>().FirstOrDefault(), file.Take<StoredBin>());
        return leaves.Digest == digest ? leaves : null;
    });

    public void Write(SweepFolder folder) => folder.Write(folder.LeavesPath(Digest), path => SealedFile.Write(path, file =>
    {
        file.Put((long)coding);
        file.Put<StoredBin>(bins);
    }));

    /// <summary>The inverse of <see cref="Of(Leaves)"/>.</summary>
    public Leaves ToLeaves(PowerTail? tail = null) => coding == ValueCoding.Whole
        ? new Leaves("table", Array.ConvertAll(bins, bin => bin.First), Masses) { PowerTail = tail }
        : Leaves.FromRealWeights(RealValues, Masses);

    /// <summary>The forest that <see cref="SimulationPlan"/> would make, had it computed these leaves.</summary>
    public Forest Plant(TreeProcess process, SimulationOptions options)
    {
        Leaves? own = options.ExactLevels == 0 && coding == ValueCoding.Whole ? ToLeaves(process.Leaves.PowerTail) : null;
        IEnumerable<Bin> law = bins.Select(bin => new Bin(bin.First, bin.Width, bin.Mass) { Stride = bin.Stride });
        if (options.Method == SimulationMethod.Tree && process.AsMinPlus is { } minPlus)
        {
            return new MinPlusForest(minPlus.Probability, own is null ? LeafSampler.Of(law) : LeafSampler.Of(own));
        }

        RealLeaves leaves = own is not null ? RealLeaves.Of(own)
            : coding == ValueCoding.Whole ? RealLeaves.Of(law)
            : RealLeaves.Of(new AtomList(RealValues, Masses));
        return new RuleForest(process.Branches, leaves);
    }

    private static SharedLeaves Of(ValueCoding coding, IEnumerable<ulong> keys, double[] masses) =>
        new(coding, [.. keys.Zip(masses, (key, mass) => new StoredBin(key, Width: 1, Stride: 1, mass))]);
}

using MinPlus.Laws;
using MinPlus.Rules;
using MinPlus.Sampling.Lanes;

namespace MinPlus.Sampling;

/// <summary>Any rule over any leaves, in doubles.</summary>
/// <param name="branches">The rule.</param>
/// <param name="leaves">The leaves.</param>
/// <param name="vectorBits">One of <see cref="VectorWidth.Available"/>; the widest by default.</param>
internal sealed class RuleForest(Branch[] branches, RealLeaves leaves, int? vectorBits = null) : Forest
{
    public override ValueCoding Coding => ValueCoding.Real;

    public Branch[] Branches => branches;

    public RealLeaves Leaves => leaves;

    public int VectorBits { get; } = vectorBits ?? VectorWidth.Available[0];

    public RuleKernel Kernel { get; } = new(branches, vectorBits ?? VectorWidth.Available[0]);

    /// <summary>Whether all values are integers, so that samples repeat and arithmetic is exact up to 2^53.</summary>
    public bool KeepsWhole => leaves.AreIntegers && branches.All(branch => Shapes.KeepsWhole(branch.Value));

    /// <summary>Prepares a process's rule over its leaves, or over its law at depth <paramref name="exactLevels"/>.</summary>
    public static RuleForest Plant(TreeProcess process, long exactLevels, LawOptions options) =>
        new(process.Branches, exactLevels == 0 ? RealLeaves.Of(process.Leaves) : RealLeaves.Of(process.LawAt(exactLevels, options).Main));

    public override TreeSampler NewSampler(TreeShape shape, ulong seed, CancellationToken cancellation) =>
        new RuleTree(this, shape.Levels, seed, cancellation);

    public override double SecondsPerSample(TreeShape shape) =>
        5e-8 + Math.ScaleB(Kernel.SecondsPerNode + (leaves.IsConstant ? 0 : 1e-9), shape.Levels);
}

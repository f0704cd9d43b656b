using System.Runtime.CompilerServices;
using MinPlus.Rules;
using MinPlus.Sampling;

namespace MinPlus;

/// <summary>A recursion on a binary tree: each node makes its value from its two children's, by a randomly chosen operator.</summary>
public abstract class TreeProcess
{
    /// <summary>Asks for the limit law, where there is one.</summary>
    public const long InfiniteDepth = long.MaxValue;

    private protected TreeProcess(double probability, Leaves leaves)
    {
        ArgumentNullException.ThrowIfNull(leaves);
        (Probability, Leaves) = (CheckProbability(probability), leaves);
    }

    /// <summary>The name of the recursion, such as <c>min-plus</c>.</summary>
    public abstract string Model { get; }

    /// <summary>The parameter p: in the min-plus process, the probability that a node adds.</summary>
    public double Probability { get; }

    /// <summary>The law of the leaves.</summary>
    public Leaves Leaves { get; }

    /// <summary>The rule's branches at this p.</summary>
    internal virtual Branch[] Branches => NamedModel.MinPlus.Rule.At(Probability);

    /// <summary>The min-plus process that this one amounts to, if any.</summary>
    internal virtual MinPlusProcess? AsMinPlus => this as MinPlusProcess;

    /// <summary>The text of the rule, if the model has no name.</summary>
    internal virtual string? TypedRule => null;

    /// <summary>Computes the law of the root, <paramref name="depth"/> levels above the leaves.</summary>
    /// <exception cref="InputException">The job is past a limit.</exception>
    /// <exception cref="ComputationException">The law could not be resolved.</exception>
    public ComputedLaw LawAt(long depth, LawOptions? options = null) => LawsAt([depth], options).Single();

    /// <summary>Computes the laws at several depths in one pass, yielding each as it is reached: in ascending order, without repeats.</summary>
    /// <exception cref="InputException">The job is past a limit. This is thrown by the call, before any long work.</exception>
    /// <exception cref="ComputationException">A law could not be resolved.</exception>
    public IEnumerable<ComputedLaw> LawsAt(IEnumerable<long> depths, LawOptions? options = null)
    {
        long[] ascending = [.. depths.Distinct().Order()];
        ArgumentOutOfRangeException.ThrowIfNegative(ascending.FirstOrDefault(), nameof(depths));
        return ascending.Length == 0 ? [] : ComputeLaws(ascending, (options ?? new()).Checked());
    }

    /// <summary>Samples the root at the given depth, from independent trees or from pools.</summary>
    /// <exception cref="InputException">The run is past a limit, or would not finish.</exception>
    /// <exception cref="ComputationException">A root value is out of range.</exception>
    public Simulation Simulate(long depth, SimulationOptions? options = null)
    {
        var plan = new SimulationPlan(this, depth, options ?? new());
        plan.RefuseIfEndless();
        return plan.Run();
    }

    internal static double CheckProbability(double value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        value is >= 0 and <= 1 ? value + 0.0 : throw new ArgumentOutOfRangeException(name, value, "A probability lies between 0 and 1.");

    /// <summary>The depth plus the levels that the leaves stand for, where that is known. They stand for min-plus levels only.</summary>
    internal long? EffectiveDepth(long depth) =>
        depth == InfiniteDepth ? depth : Leaves.Levels == 0 || AsMinPlus?.Probability == Probability ? depth + Leaves.Levels : null;

    /// <summary>Prepares to sample trees whose leaves follow the law at depth <paramref name="exactLevels"/>. This may take seconds.</summary>
    internal abstract Forest Plant(long exactLevels, LawOptions options);

    /// <summary>Checks the limits at once, and gives a sequence that computes when it is enumerated.</summary>
    private protected abstract IEnumerable<ComputedLaw> ComputeLaws(long[] ascendingDepths, LawOptions options);
}

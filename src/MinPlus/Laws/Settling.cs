namespace MinPlus.Laws;

/// <summary>Decides when a law has converged, which it does for p &lt; 1/2, geometrically with ratio 2p.</summary>
/// <param name="p">The probability of +.</param>
/// <param name="tolerance">The relative change that counts as none.</param>
internal sealed class Settling(double p, double tolerance)
{
    // Over this many levels a transient shrinks by e^-2, so what remains of it is less than the change just seen.
    private readonly double _span = Math.Max(4, 2 / (1 - (2 * p)));
    private double[] _previous = [];
    private long _previousDepth;

    public bool IsSettled { get; private set; }

    /// <summary>About how many levels convergence takes.</summary>
    public static double Levels(double p) => p < 0.5 ? 60 + (35 / (1 - (2 * p))) : double.PositiveInfinity;

    public bool IsDue(long depth) => p < 0.5 && depth - _previousDepth >= _span;

    /// <summary>Compares summaries with those seen last. They must include the mass of the smallest value, which may be tiny but growing.</summary>
    public void Observe(long depth, ZeroMass zero, double[] summaries)
    {
        // Any mass at zero takes over in the end, and the positive part then stops changing. At p = 0 it does not depend on that mass.
        bool mixtureIsFinal = zero.Zero == 0 || p == 0 || zero.Positive < tolerance * p * (1 - (2 * p));
        bool IsSteady(double now, double before) => now.Equals(before) || Math.Abs(now - before) <= tolerance * Math.Abs(now);
        IsSettled = mixtureIsFinal && _previous.Length > 0 && summaries.Zip(_previous, IsSteady).All(steady => steady);
        (_previous, _previousDepth) = (summaries, depth);
    }
}

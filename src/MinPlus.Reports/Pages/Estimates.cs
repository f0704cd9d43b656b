namespace MinPlus.Reports.Pages;

internal static class Estimates
{
    /// <summary>An answer that the report cannot do without.</summary>
    public static Estimate Known(this Estimate? estimate) =>
        estimate ?? throw new ComputationException("A value that the report needs was not resolved. Leave out its section with --only.");

    public static Estimate Over(this Estimate estimate, double divisor) => new(estimate.Value / divisor, Math.Abs(estimate.Error / divisor));

    public static Estimate Less(this Estimate estimate, Estimate other) => new(estimate.Value - other.Value, estimate.Error + other.Error);

    /// <summary>E[ln X | X &gt; 0] / sqrt(N).</summary>
    public static Estimate Amplitude(this ComputedLaw law) => law.MeanLog.Known().Over(Math.Sqrt(law.Depth));
}

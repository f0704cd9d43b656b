using MathNet.Numerics.Distributions;

namespace MinPlus.Reports.Reproduction;

/// <summary>Something that the paper reports, as we find it.</summary>
/// <param name="Computed">Its value without sampling.</param>
/// <param name="Sampled">Its value in our samples.</param>
/// <param name="StandardError">Its spread in runs of the paper's size, from the computed law. Zero if nothing in it is random.</param>
internal sealed record Quantity(Estimate Computed, Estimate? Sampled, double StandardError)
{
    /// <summary>For a count or a maximum, which is far from normal: the chances of a result at least, and at most, as large as a value.</summary>
    public (Func<double, double> AtLeast, Func<double, double> AtMost)? Chances { get; init; }

    public static Quantity Exact(double value) => new(new Estimate(value, 1e-14 * Math.Abs(value)), null, 0);

    /// <summary>A smooth function of quantities from independent runs. Errors are carried through its gradient.</summary>
    public static Quantity Of(IReadOnlyList<Quantity> parts, Func<double[], double> function)
    {
        double[] centre = [.. parts.Select(part => part.Computed.Value)];
        double Moved(int index, double by) => function([.. centre.Select((value, i) => i == index ? value + by : value)]);
        double[] slopes = [.. centre.Select((value, i) => (Moved(i, 1e-5 * value) - Moved(i, -1e-5 * value)) / (2e-5 * value))];
        double Carried(Func<Quantity, double> error) => Math.Sqrt(parts.Select((part, i) => Math.Pow(slopes[i] * error(part), 2)).Sum());
        double sampled = parts.All(part => part.Sampled is not null) ? function([.. parts.Select(part => part.Sampled?.Value ?? 0)]) : double.NaN;
        return new Quantity(
            new Estimate(function(centre), Carried(part => part.Computed.Error)),
            Estimate.IfFinite(sampled, Carried(part => part.Sampled?.Error ?? 0)),
            Carried(part => part.StandardError));
    }

    public Quantity Through(Func<double, double> function) => Of([this], values => function(values[0]));

    public Quantity Times(double factor) => Through(value => factor * value);

    /// <summary>How many standard errors a result lies above the computed value, or the normal deviate that is as unlikely.</summary>
    public double Distance(double result)
    {
        if (Chances is not var (atLeast, atMost))
        {
            return (result - Computed.Value) / StandardError;
        }

        static double Deviate(double chance) => chance >= 0.5 ? 0 : -Normal.InvCDF(0, 1, Math.Max(chance, 1e-300));
        return Deviate(atLeast(result)) - Deviate(atMost(result));
    }
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace MinPlus.Statistics;

/// <summary>Rational interpolation by the tableau of Bulirsch and Stoer (Numerische Mathematik 6, 1964).</summary>
internal static class BulirschStoer
{
    /// <summary>With more points the tableau returns its own round-off.</summary>
    public const int MostPoints = 10;

    private const int Trials = 4000;
    private const double OneSigma = 0.6827;

    /// <summary>The interpolant at x. Its error is its larger distance from the two that each leave out an end point.</summary>
    public static Estimate At(double x, double[] nodes, double[] values)
    {
        if (Array.IndexOf(nodes, x) is >= 0 and int node)
        {
            return new Estimate(values[node], 0);
        }

        // Entry i of column m passes through the points from i to i + m.
        double[] older = new double[values.Length + 1], column = values;
        for (int m = 1; m < values.Length; m++)
        {
            var next = new double[values.Length - m];
            for (int i = 0; i < next.Length; i++)
            {
                double step = column[i + 1] - column[i], ratio = (x - nodes[i]) / (x - nodes[i + m]);
                next[i] = column[i + 1] + (step == 0 ? 0 : step / ((ratio * (1 - (step / (column[i + 1] - older[i + 1])))) - 1));
            }

            (older, column) = (column, next);
        }

        return new Estimate(column[0], Math.Max(Math.Abs(column[0] - older[0]), Math.Abs(column[0] - older[1])));
    }

    /// <summary>How far the value at 0 moves, in 68% of trials, when each point is shaken by its error.</summary>
    /// <remarks>Noise moves poles close to 0, so a derivative says little, and the variance is infinite.</remarks>
    public static double Sensitivity(double[] nodes, Estimate[] points)
    {
        var noise = new Normal(new MersenneTwister(seed: 1));
        double Shaken(double scale) => At(0, nodes, [.. points.Select(point => point.Value + (scale * point.Error * noise.Sample()))]).Value;
        double centre = Shaken(0);
        return Enumerable.Range(0, Trials).Select(_ => Math.Abs(Shaken(1) - centre)).Order().ElementAt((int)(OneSigma * Trials));
    }
}

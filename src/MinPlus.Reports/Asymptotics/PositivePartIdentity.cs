namespace MinPlus.Reports.Asymptotics;

/// <summary>Tests nu' = (1 - q) T(nu) + q nu, for the law nu given X &gt; 0 at p = 1/2, where T is one critical level.</summary>
/// <remarks>The engines rest on this identity, so they cannot test it. Here every pair of values, zero included, is summed one by one.</remarks>
/// <param name="Residual">The most that any mass departs from the identity, on any level.</param>
/// <param name="Control">The same for the false nu' = T(nu), which shows that the test can fail.</param>
/// <param name="EngineResidual">The most that the engine's masses depart from these sums, on the last level.</param>
internal sealed record PositivePartIdentity(double Residual, double Control, double EngineResidual)
{
    public const int Levels = 10;

    public static PositivePartIdentity Test(double q)
    {
        (double[] law, double residual, double control) = ([q, 1 - q], 0, 0);
        for (int level = 0; level < Levels; level++)
        {
            double[] before = Positive(law), stepped = Step(before), after = Positive(law = Step(law));
            double Departure(double stay) =>
                after.Select((mass, k) => Math.Abs(mass - ((1 - stay) * stepped[k]) - (stay * before.ElementAtOrDefault(k)))).Max();
            (residual, control) = (Math.Max(residual, Departure(q)), Math.Max(control, Departure(0)));
        }

        ComputedLaw engine = new MinPlusProcess(0.5, Leaves.Bernoulli(q)).LawAt(Levels);
        return new(residual, control, law.Select((mass, k) => Math.Abs(mass - engine.Main.Probability(k).Value)).Max());
    }

    private static double[] Positive(double[] law) => Normalised([0, .. law[1..]]);

    private static double[] Step(double[] law)
    {
        var next = new double[(2 * law.Length) - 1];
        for (int a = 0; a < law.Length; a++)
        {
            for (int b = 0; b < law.Length; b++)
            {
                next[a + b] += law[a] * law[b] / 2;
                next[Math.Min(a, b)] += law[a] * law[b] / 2;
            }
        }

        return Normalised(next);
    }

    private static double[] Normalised(double[] masses) => masses.Sum() is var total ? Array.ConvertAll(masses, mass => mass / total) : masses;
}

using System.Numerics.Tensors;

namespace MinPlus.Numerics;

/// <summary>Sums a smooth sequence over many levels from its values at a few: the discrete form of Adams' integration rules.</summary>
internal static class LevelSums
{
    private static ReadOnlySpan<double> Bernoulli => [1, -1.0 / 2, 1.0 / 6, 0, -1.0 / 30, 0, 1.0 / 42, 0, -1.0 / 30, 0, 5.0 / 66];

    /// <summary>Weights with f(0) + ... + f(count - 1) = the sum of weight f(level), for every polynomial that the levels determine.</summary>
    public static void Weights(ReadOnlySpan<long> levels, long count, Span<double> weights)
    {
        Span<double> nodes = stackalloc double[levels.Length], powerSums = stackalloc double[nodes.Length];
        Span<double> cardinal = stackalloc double[nodes.Length];
        for (int k = 0; k < levels.Length; k++)
        {
            nodes[k] = (double)levels[k] / count;

            // Faulhaber's formula for the sum of (l / count)^k.
            double term = (double)count / (k + 1);
            for (int j = 0; j <= k; j++)
            {
                powerSums[k] += term * Bernoulli[j];
                term *= (k + 1 - j) / ((j + 1.0) * count);
            }
        }

        for (int j = 0; j < levels.Length; j++)
        {
            Polynomials.Cardinal(nodes, j, cardinal);
            weights[j] = TensorPrimitives.Dot<double>(cardinal, powerSums);
        }
    }
}

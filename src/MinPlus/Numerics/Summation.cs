using System.Runtime.CompilerServices;

namespace MinPlus.Numerics;

/// <summary>A running sum that carries its rounding error along (Knuth's two-sum), so that length costs no accuracy.</summary>
internal struct Summation
{
    private double _sum;
    private double _lost;

    public readonly double Value => double.IsFinite(_sum) ? _sum + _lost : _sum;

    public static double Of(ReadOnlySpan<double> terms)
    {
        Summation total = default;
        foreach (double term in terms)
        {
            total.Add(term);
        }

        return total.Value;
    }

    /// <summary>Entry k is <paramref name="beyond"/> plus the terms from k on; there is one more entry than terms.</summary>
    public static double[] Suffixes(ReadOnlySpan<double> terms, double beyond = 0)
    {
        var sums = new double[terms.Length + 1];
        Summation total = default;
        total.Add(sums[^1] = beyond);
        for (int k = terms.Length - 1; k >= 0; k--)
        {
            total.Add(terms[k]);
            sums[k] = total.Value;
        }

        return sums;
    }

    /// <summary>Entry k is the sum of the terms before k; there is one more entry than terms.</summary>
    public static double[] Prefixes(ReadOnlySpan<double> terms)
    {
        var sums = new double[terms.Length + 1];
        Summation total = default;
        for (int k = 0; k < terms.Length; k++)
        {
            total.Add(terms[k]);
            sums[k + 1] = total.Value;
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double term)
    {
        double sum = _sum + term, taken = sum - _sum;
        _lost += _sum - (sum - taken) + (term - taken);
        _sum = sum;
    }
}

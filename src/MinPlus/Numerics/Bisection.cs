namespace MinPlus.Numerics;

internal static class Bisection
{
    /// <summary>The first index in [0, count) at which a condition that stays true holds, or count if it never does.</summary>
    public static int First(int count, Func<int, bool> holds)
    {
        int low = 0, high = count;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>The point in [low, high], to the last bit, from which on the condition holds.</summary>
    public static double Threshold(double low, double high, Func<double, bool> holds)
    {
        for (double middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2)
        {
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}

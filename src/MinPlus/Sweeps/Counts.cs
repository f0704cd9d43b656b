namespace MinPlus.Sweeps;

/// <summary>A bare histogram: distinct keys in ascending order, and how often each occurred.</summary>
internal sealed record Counts(ulong[] Keys, long[] Times)
{
    /// <summary>Adds in one pass over both lists, which for millions of values is many times faster than a tally.</summary>
    public Counts Plus(Counts other)
    {
        (ulong[] left, ulong[] right) = (Keys, other.Keys);
        var keys = new ulong[left.Length + right.Length];
        var times = new long[keys.Length];
        int i = 0, j = 0, length = 0;
        for (; i < left.Length && j < right.Length; length++)
        {
            // The order of the keys is random, so arithmetic beats branches.
            int fromLeft = left[i] <= right[j] ? 1 : 0, fromRight = right[j] <= left[i] ? 1 : 0;
            keys[length] = left[i] + ((right[j] - left[i]) * (ulong)fromRight);
            times[length] = (Times[i] * fromLeft) + (other.Times[j] * fromRight);
            (i, j) = (i + fromLeft, j + fromRight);
        }

        (Counts rest, int from) = i < left.Length ? (this, i) : (other, j);
        return new Counts([.. keys.AsSpan(0, length), .. rest.Keys.AsSpan(from)], [.. times.AsSpan(0, length), .. rest.Times.AsSpan(from)]);
    }
}

using System.Runtime.CompilerServices;

namespace MinPlus.Sweeps;

/// <summary>A bare histogram: distinct keys in ascending order, and how often each occurred.</summary>
internal sealed record Counts(ArraySegment<ulong> Keys, ArraySegment<long> Times)
{
    public const int KeysInBlock = 1 << 16;

    private const int MostBytesForKey = 20;

    /// <summary>Room for so many keys, to be filled and then cut with <see cref="Take"/>.</summary>
    public static Counts Blank(int length) => new(GC.AllocateUninitializedArray<ulong>(length), GC.AllocateUninitializedArray<long>(length));

    /// <summary>The inverse of <see cref="Pack"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Counts Unpack(int length, IReadOnlyList<byte[]> blocks)
    {
        Counts counts = Blank(length);
        Span<ulong> keys = counts.Keys;
        Span<long> times = counts.Times;
        (int filled, ulong key) = (0, 0);
        foreach (byte[] block in blocks)
        {
            for (int at = 0; at < block.Length; filled++)
            {
                keys[filled] = key += ReadNumber(block, ref at);
                times[filled] = (long)ReadNumber(block, ref at);
            }
        }

        return counts;
    }

    public Counts Take(int length) => new(Keys[..length], Times[..length]);

    /// <summary>Adds in one pass over both lists.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Counts Plus(Counts other)
    {
        Counts sum = Blank(Keys.Count + other.Keys.Count);
        Span<ulong> left = Keys, right = other.Keys, keys = sum.Keys;
        Span<long> leftTimes = Times, rightTimes = other.Times, times = sum.Times;
        int i = 0, j = 0, length = 0;
        for (; i < left.Length && j < right.Length; length++)
        {
            // The order of the keys is random, so arithmetic beats branches.
            int fromLeft = left[i] <= right[j] ? 1 : 0, fromRight = right[j] <= left[i] ? 1 : 0;
            keys[length] = left[i] + ((right[j] - left[i]) * (ulong)fromRight);
            times[length] = (leftTimes[i] * fromLeft) + (rightTimes[j] * fromRight);
            (i, j) = (i + fromLeft, j + fromRight);
        }

        (Counts rest, int from) = i < left.Length ? (this, i) : (other, j);
        rest.Keys[from..].CopyTo(sum.Keys[length..]);
        rest.Times[from..].CopyTo(sum.Times[length..]);
        return sum.Take(length + rest.Keys.Count - from);
    }

    /// <summary>Writes each key's step from the one before, and its count, in LEB128. Dense keys take two bytes each in place of sixteen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack(Action<ReadOnlySpan<byte>> writeBlock)
    {
        Span<ulong> keys = Keys;
        Span<long> times = Times;
        var block = new byte[MostBytesForKey * Math.Min(keys.Length, KeysInBlock)];
        for (int i = 0, at = 0; i < keys.Length; i++)
        {
            WriteNumber(block, ref at, keys[i] - (i == 0 ? 0 : keys[i - 1]));
            WriteNumber(block, ref at, (ulong)times[i]);
            if ((i + 1) % KeysInBlock == 0 || i + 1 == keys.Length)
            {
                writeBlock(block.AsSpan(0, at));
                at = 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteNumber(byte[] block, ref int at, ulong number)
    {
        for (; number >= 0x80; number >>= 7)
        {
            block[at++] = (byte)(number | 0x80);
        }

        block[at++] = (byte)number;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ReadNumber(byte[] block, ref int at)
    {
        ulong number = 0;
        int shift = 0;
        for (; block[at] >= 0x80; shift += 7)
        {
            number |= (block[at++] & 0x7FUL) << shift;
        }

        return number | ((ulong)block[at++] << shift);
    }
}

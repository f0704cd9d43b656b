using System.Numerics;
using System.Runtime.InteropServices;
using MinPlus.Numerics;

namespace MinPlus.Sampling;

/// <summary>Population dynamics: a fixed number of values stands for the law, and each level makes new members from pairs of old ones.</summary>
/// <remarks>
/// Member i is paired with member i + s around a ring, with a new random s at each level. So every member is used exactly twice,
/// and none is lost by chance as in draws with replacement; and the pairs lie side by side in memory.
/// </remarks>
internal sealed class Pool(RuleForest forest, int size)
{
    private const int Row = BranchBits.Row;

    // Below this a product of two values underflows.
    private const double Smallest = 1e-150;

    private readonly BranchBits _bits = new(forest.Branches);
    private readonly bool _mayUnderflow = !forest.KeepsWhole;

    // The first row is repeated after the last member, which closes the ring.
    private double[] _members = new double[size + Row];
    private double[] _next = new double[size + Row];

    /// <summary>Climbs from the leaves, and gives the members. They are valid until the next call.</summary>
    public ReadOnlySpan<double> Climb(RandomStream stream, int levels, Action afterLevel)
    {
        ulong row = 0;
        for (int start = 0; start < size; start += Row)
        {
            forest.Leaves.Draw(stream, row++, _members.AsSpan(start, Row));
        }

        for (int level = 1; level <= levels; level++)
        {
            _members.AsSpan(0, Math.Min(size, Row)).CopyTo(_members.AsSpan(size));
            int shift = 1 + (int)Math.BigMul(stream.Bits(RandomStream.ShiftTag, (ulong)level).Low, (ulong)size - 1, out _);
            for (int start = 0; start < size; start += Row)
            {
                _bits.Draw(stream, row++);
                Span<double> values = _next.AsSpan(start, Math.Min(Row, size - start));
                forest.Kernel.Combine(_members.AsSpan(start), _members.AsSpan((start + shift) % size), values, _bits, firstNode: 0);
                if (_mayUnderflow)
                {
                    RefuseUnderflow(_next.AsSpan(start, Row), level);
                }
            }

            (_members, _next) = (_next, _members);
            afterLevel();
        }

        return _members.AsSpan(0, size);
    }

    private static void RefuseUnderflow(ReadOnlySpan<double> values, int level)
    {
        // With the sign shifted out and 1 taken off, the bits of doubles sort by size, and zero comes last.
        Vector<ulong> least = Vector<ulong>.AllBitsSet;
        foreach (Vector<ulong> lanes in MemoryMarshal.Cast<double, Vector<ulong>>(values))
        {
            least = Vector.Min(least, (lanes << 1) - Vector<ulong>.One);
        }

        if (Vector.LessThanAny(least, new Vector<ulong>(BitConverter.DoubleToUInt64Bits(Smallest) << 1)))
        {
            throw new ComputationException(Invariant($"At level {level} a value of the pool fell below {NumberText.Brief(Smallest)}, where products underflow. ")
                + "Lower --depth, or write the rule for the logarithms of the values.");
        }
    }
}

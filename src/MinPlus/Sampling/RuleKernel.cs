using System.Linq.Expressions;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MinPlus.Rules;

namespace MinPlus.Sampling;

/// <summary>A rule compiled into one loop over nodes. Vector lanes work out every branch, and each keeps the one that its coins chose.</summary>
internal sealed class RuleKernel
{
    private readonly Branch[] _branches;
    private readonly Loop? _loop;
    private readonly Lazy<Func<double, double, double>[]> _scalar;

    public RuleKernel(Branch[] branches)
    {
        _branches = branches;
        _scalar = new(() => [.. branches.Select(branch => TermCompiler.Compile(branch.Value))]);
        _loop = branches.All(branch => TermCompiler.HasVectorForm(branch.Value)) ? Compile(branches) : null;
    }

    // Gives zero in the lanes where every value was finite.
    private delegate Vector<double> Loop(ref double a, ref double b, ref double values, uint[] coins, int firstNode, int count);

    /// <summary>About how long a node takes.</summary>
    public double SecondsPerNode => (_loop is null ? 2e-9 : 5e-11) * _branches.Sum(branch => 1 + branch.Value.Parts.Count());

    /// <summary>Gives consecutive nodes of a row their values. The first node is a multiple of 32 or of their number.</summary>
    /// <exception cref="ComputationException">A node has no finite value.</exception>
    public void Combine(Span<double> a, Span<double> b, Span<double> values, BranchBits bits, int firstNode)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(a.Length, b.Length), values.Length);
        if (_loop is null)
        {
            Func<double, double, double>[] functions = _scalar.Value;
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = functions[bits.Taken(firstNode + i)](a[i], b[i]);
            }
        }
        else if (values.Length % Vector<double>.Count != 0)
        {
            CombinePadded(_loop, a, b, values, bits, firstNode);
        }
        else if (_loop(ref a[0], ref b[0], ref values[0], bits.Coins, firstNode, values.Length) == Vector<double>.Zero)
        {
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw _branches[bits.Taken(firstNode + i)].Fault(a[i], b[i]);
            }
        }
    }

    // Spare lanes are filled, not left to scalar code, whose exp and log round differently.
    private static void CombinePadded(Loop loop, Span<double> a, Span<double> b, Span<double> values, BranchBits bits, int firstNode)
    {
        int width = Vector<double>.Count, whole = values.Length / width * width;
        Span<double> lanes = stackalloc double[3 * width];
        a[whole..values.Length].CopyTo(lanes);
        b[whole..values.Length].CopyTo(lanes[width..]);
        loop(ref a[0], ref b[0], ref values[0], bits.Coins, firstNode, whole);
        loop(ref lanes[0], ref lanes[width], ref lanes[2 * width], bits.Coins, firstNode + whole, width);
        lanes.Slice(2 * width, values.Length - whole).CopyTo(values[whole..]);
    }

    private static Loop Compile(Branch[] branches)
    {
        static ParameterExpression Of<T>() => Expression.Parameter(typeof(T));
        static ParameterExpression Start() => Expression.Parameter(typeof(double).MakeByRefType());
        static Expression Call(string name, params Expression[] operands) => Expression.Call(typeof(RuleKernel), name, null, operands);
        ParameterExpression left = Start(), right = Start(), values = Start(), coins = Of<uint[]>(), first = Of<int>(), count = Of<int>(), i = Of<int>();
        ParameterExpression a = Of<Vector<double>>(), b = Of<Vector<double>>(), value = Of<Vector<double>>(), faults = Of<Vector<double>>();
        Expression Choice(int branch) => Expression.Assign(value, Call(
            nameof(Choose), coins, Expression.Constant(branch), Expression.Add(first, i), TermCompiler.Emit(branches[branch].Value, a, b), value));
        LabelTarget done = Expression.Label();
        Expression step = Expression.Block(
        [
            Expression.Assign(a, Call(nameof(Load), left, i)),
            Expression.Assign(b, Call(nameof(Load), right, i)),
            Expression.Assign(value, TermCompiler.Emit(branches[^1].Value, a, b)),
            .. Enumerable.Range(0, branches.Length - 1).Reverse().Select(Choice),
            Expression.Assign(faults, Call(nameof(Store), values, i, value, faults)),
            Expression.AddAssign(i, Expression.Constant(Vector<double>.Count)),
        ]);
        Expression body = Expression.Block(
            [i, a, b, value, faults], Expression.Loop(Expression.IfThenElse(Expression.LessThan(i, count), step, Expression.Break(done)), done), faults);
        return Expression.Lambda<Loop>(body, left, right, values, coins, first, count).Compile();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> Load(ref double start, int index) => Vector.LoadUnsafe(ref start, (uint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> Store(ref double start, int index, Vector<double> value, Vector<double> faults)
    {
        value.StoreUnsafe(ref start, (uint)index);
        return faults | (value - value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> Choose(uint[] coins, int branch, int node, Vector<double> won, Vector<double> lost)
    {
        uint word = Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(coins), (uint)((branch * BranchBits.WordsInRow) + (node >> 5)));

        // Both halves of lane k test bit k.
        Vector<uint> lanes = Vector.Create<uint>([1, 1, 2, 2, 4, 4, 8, 8, 16, 16, 32, 32, 64, 64, 128, 128]);
        return Vector.ConditionalSelect(Vector.AsVectorDouble(Vector.Equals(new Vector<uint>(word >> node) & lanes, lanes)), won, lost);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Doubles = System.Numerics.Vector<double>;

namespace MinPlus.Rules;

/// <summary><see cref="ScalarOperations"/> in every lane of a vector.</summary>
internal static class VectorOperations
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static Doubles Number(double value) => new(value);

    [MethodImpl(Inline)]
    public static Doubles Strict(Doubles x) => x + (x - x);

    [MethodImpl(Inline)]
    public static Doubles Min(Doubles x, Doubles y) => Vector.Min(x, y);

    [MethodImpl(Inline)]
    public static Doubles Max(Doubles x, Doubles y) => Vector.Max(x, y);

    [MethodImpl(Inline)]
    public static Doubles Abs(Doubles x) => Vector.Abs(x);

    [MethodImpl(Inline)]
    public static Doubles Exp(Doubles x) => Vector.Exp(x);

    [MethodImpl(Inline)]
    public static Doubles Log(Doubles x) => Vector.Log(x);

    [MethodImpl(Inline)]
    public static Doubles Sqrt(Doubles x) => Vector.SquareRoot(x);

    [MethodImpl(Inline)]
    public static Doubles Floor(Doubles x) => Vector.Floor(x);

    [MethodImpl(Inline)]
    public static Doubles Less(Doubles x, Doubles y) => Truth(Vector.LessThan(x, y), x, y);

    [MethodImpl(Inline)]
    public static Doubles LessOrEqual(Doubles x, Doubles y) => Truth(Vector.LessThanOrEqual(x, y), x, y);

    [MethodImpl(Inline)]
    public static Doubles Equal(Doubles x, Doubles y) => Truth(Vector.Equals(x, y), x, y);

    [MethodImpl(Inline)]
    public static Doubles NotEqual(Doubles x, Doubles y) => Truth(~Vector.Equals(x, y), x, y);

    [MethodImpl(Inline)]
    public static Doubles If(Doubles test, Doubles yes, Doubles no) => Vector.ConditionalSelect(Vector.Equals(test, Doubles.Zero), no, yes) + (test - test);

    [MethodImpl(Inline)]
    private static Doubles Truth(Vector<long> holds, Doubles x, Doubles y) => (Vector.AsVectorDouble(holds) & Doubles.One) + (x - x) + (y - y);
}

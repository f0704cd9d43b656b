namespace MinPlus.Rules;

/// <summary>The operations that compiled terms call, by the names in <see cref="Operation"/>. Each passes NaN on.</summary>
internal static class ScalarOperations
{
    public static double Number(double value) => value;

    /// <summary>A finite number as it is, and NaN for any other.</summary>
    public static double Strict(double x) => x + (x - x);

    public static double Power(double x, double y) => Math.Pow(x, y) + (x - x) + (y - y);

    public static double Min(double x, double y) => Math.Min(x, y);

    public static double Max(double x, double y) => Math.Max(x, y);

    public static double Abs(double x) => Math.Abs(x);

    public static double Exp(double x) => Math.Exp(x);

    public static double Log(double x) => Math.Log(x);

    public static double Sqrt(double x) => Math.Sqrt(x);

    public static double Floor(double x) => Math.Floor(x);

    public static double Less(double x, double y) => Truth(x < y, x, y);

    public static double LessOrEqual(double x, double y) => Truth(x <= y, x, y);

    public static double Equal(double x, double y) => Truth(x == y, x, y);

    public static double NotEqual(double x, double y) => Truth(x != y, x, y);

    public static double If(double test, double yes, double no) => (test != 0 ? yes : no) + (test - test);

    private static double Truth(bool holds, double x, double y) => (holds ? 1 : 0) + (x - x) + (y - y);
}

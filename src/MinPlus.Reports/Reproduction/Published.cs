namespace MinPlus.Reports.Reproduction;

/// <summary>The figures of the paper, with the digits that it prints. They are only ever compared against.</summary>
/// <remarks>
/// J. R. G. Mendonça, Finite-depth scaling and an exact Bernoulli-leaf identity for the min-plus process on the binary tree (2026).
/// The author's runs are archived under doi:10.5281/zenodo.21385814.
/// </remarks>
internal static class Published
{
    public const string Citation =
        "J. R. G. Mendonça, Finite-depth scaling and an exact Bernoulli-leaf identity for the min-plus process on the binary tree (2026)";

    /// <summary>The samples behind each figure.</summary>
    public const long Samples = 100_000;

    /// <summary>The level of the deeper leaf tables.</summary>
    public const int TableLevel = 35;

    /// <summary>The tables hold the values below 2 to this power.</summary>
    public const int TableBits = 22;

    /// <summary>Table 1: N, mean, variance, maximum, P(X = 1), and its value from Lemma 1.</summary>
    public static string[][] Critical { get; } = Rows("""
        20   93.4  1.79e4    1376  0.0791  0.0801
        24  171.4  6.95e4    3119  0.0699  0.0687
        28  304.7  2.44e5    5445  0.0609  0.0601
        32  526.7  7.83e5    9504  0.0525  0.0535
        36  866.4  2.33e6   20182  0.0474  0.0482
        40   1418  6.70e6   33783  0.0447  0.0439
        44   2271  1.83e7   58043  0.0406  0.0403
        48   3537  4.66e7   80732  0.0376  0.0372
        52   5506  1.18e8  150243  0.0349  0.0346
        56   8449  2.90e8  225866  0.0319  0.0323
        60  12698  6.80e8  409488  0.0301  0.0303
        """);

    /// <summary>Table 2, at N = 48: p, P(X = 1), its limit, mean, variance, maximum.</summary>
    public static string[][] Subcritical { get; } = Rows("""
        0.10  0.8886  0.8889  1.140  0.199   11
        0.20  0.7498  0.7500  1.430  0.966   20
        0.30  0.5708  0.5714  2.261   6.55   53
        0.40  0.3344  0.3333  7.839    251  511
        """);

    /// <summary>Table 3: p, N, (2p)^N, mean, variance, P(X = 1).</summary>
    public static string[][] Supercritical { get; } = Rows("""
        0.6  32  3.4e2  8.63e4   6.31e9  1.5e-4
        0.6  40  1.5e3  1.29e6  1.42e12  4.0e-5
        0.6  48  6.3e3  1.91e7  3.10e14   <1e-5
        0.7  32  4.7e4  3.62e6  5.19e12   <1e-5
        0.7  40  7.0e5  2.33e7  2.03e14   <1e-5
        0.7  48  1.0e7  9.75e8  3.71e17   <1e-5
        """);

    /// <summary>Table 4: N, then E ln X / sqrt(N) at c = 0, 1/2, 1 and 2.</summary>
    public static string[][] Window { get; } = Rows("""
        24  0.7663  0.6047  0.4695  0.2895
        32  0.8045  0.6407  0.5060  0.3285
        40  0.8261  0.6675  0.5366  0.3570
        48  0.8444  0.6890  0.5575  0.3775
        56  0.8636  0.7053  0.5762  0.3928
        60  0.8705  0.7127  0.5841  0.4021
        """);

    /// <summary>Table 5: q, then E[ln X | X &gt; 0] / sqrt(pi^2 N / 3) at N = 36, 48 and 60.</summary>
    public static string[][] BernoulliDepths { get; } = Rows("""
        0.25  0.367  0.384  0.396
        0.50  0.275  0.290  0.301
        0.75  0.166  0.177  0.184
        """);

    /// <summary>Table 6, at N = 48: q, P(X = 0), mean, variance, maximum, mean given X &gt; 0.</summary>
    public static string[][] Bernoulli { get; } = Rows("""
        0.00  0.0000  3568.4  4.69e7  86768  3568.4
        0.05  0.0505  2578.8  2.55e7  61403  2716.1
        0.10  0.0992  1812.4  1.31e7  47565  2012.0
        0.15  0.1517  1257.4  6.65e6  40018  1482.2
        0.20  0.1999   895.0  3.48e6  25801  1118.6
        0.25  0.2495   613.8  1.75e6  18527   817.8
        0.30  0.2998   426.7  8.89e5  13108   609.4
        0.35  0.3483   287.5  4.28e5   9418   441.2
        0.40  0.3987   188.4  1.97e5   6279   313.4
        0.45  0.4515   122.7  9.00e4   4310   223.6
        0.50  0.4980   78.86  3.85e4   2501   157.1
        0.55  0.5532   48.89  1.63e4   2407   109.4
        0.60  0.6002   30.03  6.73e3   1151   75.12
        0.65  0.6464   17.77  2.60e3    787   50.26
        0.70  0.6968   10.13   918.2    526   33.40
        0.75  0.7512   5.363   295.3    337   21.55
        0.80  0.7999   2.688    89.0    206   13.44
        0.85  0.8490   1.225    22.3    101    8.12
        0.90  0.8997   0.464    4.25     39    4.63
        0.95  0.9506   0.120   0.482     17    2.44
        1.00  1.0000   0.000       0      0       -
        """);

    /// <summary>Table 7: the limit of E ln X / sqrt(N), its error, and its distance in percent from the theorem's.</summary>
    public static (ExtrapolationMethod Method, string Limit, string? Error, string Residual)[] Extrapolations { get; } =
    [
        (ExtrapolationMethod.Linear, "1.060", "0.007", "-12.4"),
        (ExtrapolationMethod.Quadratic, "1.264", "0.049", "4.5"),
        (ExtrapolationMethod.BulirschStoer, "1.18", null, "-2.0"),
    ];

    /// <summary>The seven means of ln X behind Table 7. The paper does not print them all: these are the means of the archived runs.</summary>
    public static (long Depth, double MeanLog)[] ExtrapolatedPoints { get; } =
    [
        (36, 4.895422376888), (40, 5.224591448650), (44, 5.545924864209), (48, 5.850508881308),
        (52, 6.168407911854), (56, 6.462865261173), (60, 6.743032421677),
    ];

    /// <summary>The figures in the running text.</summary>
    public static class Text
    {
        public const string LinearSlope = "-1.476";
        public const string QuantileSlope = "0.952";
        public const string QuantileIntercept = "-0.155";
        public const string QuantileRSquared = "0.996";
        public const string CapShift = "2.4e-10";

        public static (long Depth, string Amplitude, string HalfOfAtom)[] Ends { get; } = [(20, "0.745", "0.79"), (60, "0.870", "0.90")];

        /// <summary>N P(X = k) at N = 60.</summary>
        public static (int K, string Value)[] Atoms { get; } = [(2, "1.13"), (3, "0.83"), (4, "0.68"), (5, "0.53")];

        /// <summary>ln E X / N, in the order of Table 3.</summary>
        public static string[] GrowthExponents { get; } = ["0.355", "0.352", "0.349", "0.472", "0.424", "0.431"];

        /// <summary>ln 2p.</summary>
        public static (double P, string Value)[] GrowthBounds { get; } = [(0.6, "0.182"), (0.7, "0.337")];

        /// <summary>E X / (2p)^N at p = 0.6.</summary>
        public static (long Depth, string Value)[] RatiosToBound { get; } = [(32, "252"), (48, "3018")];

        /// <summary>The deficit, averaged over the depths of Table 4.</summary>
        public static (double C, string Value)[] Deficits { get; } = [(0.5, "0.159"), (1, "0.291"), (2, "0.471")];

        /// <summary>The deficit at 2c over that at c.</summary>
        public static (double C, string Value)[] DeficitRatios { get; } = [(0.5, "1.83"), (1, "1.62")];

        /// <summary>P(X = 1) at N = 60, sampled and from Lemma 1.</summary>
        public static (double C, string Sampled, string Lemma)[] WindowAtoms { get; } = [(0.5, "0.0498", "0.0491"), (2, "0.1256", "0.1265")];

        /// <summary>E[ln X | X &gt; 0] / sqrt(pi^2 N / 3) at N = 48.</summary>
        public static (double Q, string Value)[] ConditionalMeans { get; } = [(0, "0.466"), (0.5, "0.290"), (0.95, "0.050")];
    }

    /// <summary>K, the levels that the paper takes from a table.</summary>
    public static long ExactLevels(long depth) => depth <= 20 ? 0 : depth <= 32 ? 20 : TableLevel;

    public static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static string[][] Rows(string text) =>
        [.. text.Split('\n', StringSplitOptions.TrimEntries).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))];
}

using System.Numerics.Tensors;
using MinPlus.Numerics;

namespace MinPlus.Laws;

/// <summary>The five summaries that every law reports. NaN marks one that is undefined or unknown.</summary>
internal readonly record struct Moments(double Mean, double Variance, double LogMean, double MeanLog, double VarLog)
{
    public static Moments Unknown { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>Summarises weighted values in two passes, so that the variances lose nothing to cancellation.</summary>
    public static Moments Of<TValues>(TValues values, ReadOnlySpan<double> weights)
        where TValues : struct, IValues
    {
        Summation total = default, sum = default, positive = default, logSum = default;
        double[] logs = GC.AllocateUninitializedArray<double>(weights.Length);
        for (int i = 0; i < weights.Length; i++)
        {
            logs[i] = values[i] > 0 ? values[i] : 1;
        }

        TensorPrimitives.Log(logs, logs);
        for (int i = 0; i < weights.Length; i++)
        {
            total.Add(weights[i]);
            sum.Add(weights[i] * values[i]);
            positive.Add(values[i] > 0 ? weights[i] : 0);
            logSum.Add(weights[i] * logs[i]);
        }

        double mean = sum.Value / total.Value, meanLog = logSum.Value / positive.Value;
        Summation squares = default, logSquares = default;
        for (int i = 0; i < weights.Length; i++)
        {
            squares.Add(weights[i] * (values[i] - mean) * (values[i] - mean));
            logSquares.Add(values[i] > 0 ? weights[i] * (logs[i] - meanLog) * (logs[i] - meanLog) : 0);
        }

        return new Moments(mean, squares.Value / total.Value, Math.Log(mean), meanLog, logSquares.Value / positive.Value);
    }

    /// <summary>The moments of the law that is 0 with the given mass and otherwise follows this one.</summary>
    public Moments With(ZeroMass zero)
    {
        if (zero.Zero == 0)
        {
            return this;
        }

        // A mean that underflows is beyond a double, not zero; only a limit law has a positive part of exactly no weight.
        double mean = zero.Positive * Mean, variance = zero.Positive * (Variance + (zero.Zero * Mean * Mean));
        bool underflows = zero.Positive < 1e-300 && double.IsFinite(zero.LogPositive);
        (mean, variance) = underflows ? (double.NaN, double.NaN) : (mean, variance);
        return this with { Mean = mean, Variance = variance, LogMean = LogMean + zero.LogPositive };
    }
}

using System.Globalization;
using OxyPlot.Axes;

namespace MinPlus.Reports.Figures;

/// <summary>Makes OxyPlot's axis, with ticks and numbers as a journal prints them.</summary>
internal static class AxisModel
{
    public static OxyPlot.Axes.Axis Of(Axis axis, AxisPosition position, IEnumerable<double> values)
    {
        OxyPlot.Axes.Axis model = axis.IsLog ? new DecadeAxis() : new LinearAxis { MajorStep = axis.Step ?? double.NaN };
        model.MinimumMajorStep = model.MinimumMinorStep = axis.IsWhole && !axis.IsLog ? 1 : 0;
        (double min, double max) = axis.Range(values);
        (model.Minimum, model.Maximum, model.Position, model.IsAxisVisible) = (min, max, position, !axis.IsHidden);
        (model.Title, model.TitleFontSize, model.AxisTitleDistance, model.AxisTickToLabelDistance) = (Typesetter.Encode(axis.Label), 9, 6, 3);
        (model.TickStyle, model.MajorTickSize, model.MinorTickSize) = (TickStyle.Inside, 3.5, 1.8);
        (model.IntervalLength, model.TitleClippingLength) = (position == AxisPosition.Bottom ? 42 : 28, 1);
        bool asPowers = axis.IsLog ? max > 300 * min || min < 1e-3 || max > 1e5 : Math.Max(-min, max) is < 1e-3 or > 1e5;
        model.LabelFormatter = value => Typesetter.Encode(Number(value, asPowers, axis.IsLog ? 0 : model.ActualMajorStep).Replace('-', '−'));
        return model;
    }

    // On a linear axis all numbers have the decimals of the step between them.
    private static string Number(double value, bool asPower, double step)
    {
        if (Math.Abs(value) <= 1e-6 * step)
        {
            return "0";
        }

        if (asPower)
        {
            string[] parts = value.ToString("0.##########e0", CultureInfo.InvariantCulture).Split('e');
            return parts[0] == "1" && step == 0 ? $"10^{{{parts[1]}}}" : $"{parts[0]}×10^{{{parts[1]}}}";
        }

        int decimals = Enumerable.Range(0, 15).FirstOrDefault(digits => Math.Abs(Math.Round(step, digits) - step) <= 1e-6 * step, 15);
        return value.ToString(step > 0 ? Invariant($"F{decimals}") : "0.##########", CultureInfo.InvariantCulture);
    }

    /// <summary>Labels whole decades, every few of them on a long axis, and 2 and 5 as well on a short one.</summary>
    private sealed class DecadeAxis : LogarithmicAxis
    {
        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            double decades = Math.Log10(ClipMaximum) - Math.Log10(ClipMinimum);
            int stride = ((int[])[1, 2, 3, 5, 10, 20, 50]).FirstOrDefault(candidate => decades / candidate <= 7.5, 100);
            double[] digits = [1, 2, 3, 4, 5, 6, 7, 8, 9];
            majorLabelValues = majorTickValues = Multiples(decades > 2 ? [1] : decades > 0.9 ? [1, 2, 5] : digits, stride);
            minorTickValues = Multiples(decades > 10 ? [1] : digits, Math.Max(1, stride / 5));
            if (majorTickValues.Count < 2)
            {
                double step = AxisUtilities.CalculateMinorInterval(Math.Pow(10, Math.Round(Math.Log10(ClipMaximum - ClipMinimum))));
                majorLabelValues = majorTickValues = AxisUtilities.CreateTickValues(ClipMinimum, ClipMaximum, step);
            }
        }

        private double[] Multiples(double[] digits, int stride) =>
        [
            .. from exponent in Enumerable.Range(-308, 617)
               where exponent % stride == 0
               from digit in digits
               let value = digit * Math.Pow(10, exponent)
               where value >= ClipMinimum * (1 - 1e-9) && value <= ClipMaximum * (1 + 1e-9)
               select value,
        ];
    }
}

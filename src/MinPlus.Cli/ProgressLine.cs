using System.Diagnostics;
using MinPlus.Numerics;

namespace MinPlus.Cli;

/// <summary>Shows the share done and the time left, once a job has lasted long enough to need it.</summary>
internal sealed class ProgressLine(Terminal terminal, string label) : IProgress<double>, IDisposable
{
    private const int BarLength = 20;
    private const double QuietSeconds = 0.5;
    private const double RedrawSeconds = 0.2;

    private long _start = Stopwatch.GetTimestamp();
    private double _nextDraw = QuietSeconds;
    private double _share;

    public void Report(double value)
    {
        // A job that starts over, as on a finer grid, is timed afresh.
        if (value < _share)
        {
            (_start, _nextDraw) = (Stopwatch.GetTimestamp(), 0);
        }

        _share = value;
        double seconds = Stopwatch.GetElapsedTime(_start).TotalSeconds;
        if (seconds >= _nextDraw)
        {
            _nextDraw = seconds + RedrawSeconds;
            string bar = new string('#', (int)(Math.Clamp(value, 0, 1) * BarLength)).PadRight(BarLength, '.');
            string left = value > 0 ? $", {NumberText.Duration(Math.Ceiling(seconds * (1 - value) / value))} left" : "";
            terminal.ShowStatus(Invariant($"{label} [{bar}] {Math.Floor(100 * value)}%{left}"));
        }
    }

    public void Dispose() => terminal.ShowStatus("");
}

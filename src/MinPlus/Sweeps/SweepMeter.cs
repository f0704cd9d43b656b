namespace MinPlus.Sweeps;

/// <summary>Turns the units done in one stretch after another into the progress of a sweep, weighing each by its forecast time.</summary>
internal sealed class SweepMeter(IProgress<double>? progress, double totalSeconds)
{
    private double _before;
    private double _current;
    private double _secondsPerUnit;

    public void Begin(double secondsPerUnit) => (_before, _current, _secondsPerUnit) = (_before + _current, 0, secondsPerUnit);

    public void Report(long value)
    {
        _current = value * _secondsPerUnit;
        progress?.Report(totalSeconds > 0 ? Math.Min(1, (_before + _current) / totalSeconds) : 0);
    }
}

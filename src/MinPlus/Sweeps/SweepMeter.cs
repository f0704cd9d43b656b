namespace MinPlus.Sweeps;

/// <summary>Turns the progress of one stretch after another into that of a sweep, weighing each by its forecast time.</summary>
internal sealed class SweepMeter(IProgress<double>? progress) : IProgress<double>
{
    private double _total;
    private double _before;
    private double _current;

    public void Start(double totalSeconds) => (_total, _before, _current) = (totalSeconds, 0, 0);

    public void Begin(double stretchSeconds) => (_before, _current) = (_before + _current, stretchSeconds);

    public void Report(double value) => progress?.Report(_total > 0 ? Math.Min(1, (_before + (value * _current)) / _total) : 0);
}

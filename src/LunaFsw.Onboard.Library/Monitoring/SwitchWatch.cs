using LunaFsw.Devices;
using LunaFsw.Missions.Benches;
using LunaFsw.Onboard.Wiring;

namespace LunaFsw.Onboard.Monitoring;

/// <summary>The arming switch. Its changes are counted, since a loose contact opens too briefly for a refresh to show.</summary>
internal sealed class SwitchWatch(BenchLines lines, Board board) : IDisposable
{
    private readonly RateMeter _rate = new(board.Clock);
    private BenchPins? _pins;
    private string? _problem;
    private bool? _isClosed;
    private long _changes;
    private long _errors;

    public void TryOpen()
    {
        try
        {
            _pins ??= lines.ArmingSwitch is null ? null : OpenBench.TakePins(new(lines.Chip, [], null, lines.ArmingSwitch), board);
        }
        catch (DeviceException failure)
        {
            Fail(failure);
        }
    }

    public void Read()
    {
        try
        {
            if (_pins is not null && lines.ArmingSwitch is { } arming)
            {
                var isClosed = (bool)_pins.Read(arming.Line) != arming.ActiveLow;
                (_changes, _isClosed, _problem) = (_changes + (_isClosed == !isClosed ? 1 : 0), isClosed, null);
                _rate.Count(1);
            }
        }
        catch (Exception failure) when (failure is DeviceException or IOException)
        {
            Fail(failure);
        }
    }

    public SensorView View() => new(
        "arming_switch",
        lines.ArmingSwitch is null ? SensorState.Absent : _problem is null ? SensorState.Ok : SensorState.Failed,
        _rate.TakeHz(),
        _errors,
        _problem,
        new(
            _isClosed is { } isClosed ? $"{(isClosed ? "closed: firing is allowed" : "open: nothing can fire")}; changes: {_changes}" : "",
            ("closed", _isClosed), ("changes", _isClosed is null ? null : (double)_changes)));

    public void Dispose() => _pins?.Dispose();

    private void Fail(Exception failure)
    {
        _pins?.Dispose();
        (_pins, _isClosed, _problem, _errors) = (null, null, failure.Message, _errors + 1);
    }
}

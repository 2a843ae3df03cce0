using LunaFsw.Flight.Control;
using LunaFsw.Flight.Guidance;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Payload;

/// <summary>
/// Triggers the camera at waypoints and on the mission's schedule, turns the vehicle between pictures, and times the LED.
/// </summary>
internal sealed class Photographer(
    Mission mission, CameraSpec camera, RouteProgress progress, AttitudeController attitude, EventQueue events)
{
    /// <summary>A vehicle that cannot reach a heading takes the picture after this many times the planned wait, and flies on.</summary>
    private const double Patience = 2;

    private readonly long _exposedUs = Panorama.ExposedMs(camera) * 1000L;
    private readonly long? _intervalUs = (long?)(mission.PhotoIntervalS * 1e6);
    private long _triggeredUs = long.MinValue / 2;
    private long? _scheduledUs;

    public CameraCommand Command { get; private set; }

    private long SinceTriggerUs => events.NowUs - _triggeredUs;

    /// <summary>Every frame.</summary>
    public void Update(FlightMode mode)
    {
        var isUnderWay = mode is FlightMode.Flying or FlightMode.Landed;
        if (SinceTriggerUs >= _exposedUs)
        {
            // Afterwards it turns back: away from its heading at alignment, the accelerometers' biases no longer cancel.
            attitude.TurnTo(progress.PhotosTaken < progress.Leg.Photos ? 2 * Math.PI * progress.PhotosTaken / progress.Leg.Photos : 0);
        }

        if (isUnderWay && SinceTriggerUs >= _exposedUs + Panorama.RestMs * 1000L)
        {
            TriggerIfDue(mode);
        }

        var isExposing = SinceTriggerUs < _exposedUs;
        Command = Command with { IsLit = isUnderWay && isExposing && SinceTriggerUs >= camera.ShutterDelayMs * 1000L };
        progress.IsExposing = isExposing && progress.PhotosTaken > 0;
    }

    private void TriggerIfDue(FlightMode mode)
    {
        var (leg, taken) = (progress.Leg, progress.PhotosTaken);
        if (taken < leg.Photos && progress.IsHolding)
        {
            var waitedS = Math.Min(SinceTriggerUs / 1e6, progress.HeldS);
            if (leg.Land || Math.Abs(attitude.YawErrorRad) < Panorama.PointedRad || waitedS > Patience * leg.DwellS / leg.Photos)
            {
                progress.PhotosTaken++;
                Trigger(leg.Waypoint + 1);
            }
        }
        else if (mode == FlightMode.Flying && events.NowUs >= (_scheduledUs ??= events.NowUs + _intervalUs))
        {
            Trigger(waypoint: 0);
        }
    }

    /// <summary>Any picture stands for the scheduled ones that have fallen due.</summary>
    private void Trigger(int waypoint)
    {
        _scheduledUs += events.NowUs >= _scheduledUs ? ((events.NowUs - _scheduledUs) / _intervalUs + 1) * _intervalUs : 0;
        (_triggeredUs, Command) = (events.NowUs, new(Command.Picture + 1, IsLit: false));
        events.Raise(EventKind.PhotoTriggered, Command.Picture, waypoint);
    }
}

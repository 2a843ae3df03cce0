using System.Runtime.CompilerServices;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Payload;

/// <summary>The payload stage: triggers the camera, asks for the turns between pictures, and times the LED.</summary>
internal sealed class Photographer(Mission mission, EventQueue events)
{
    /// <summary>A vehicle that cannot reach a heading takes the picture after this many times the planned wait, and flies on.</summary>
    private const double Patience = 2;

    private readonly long _exposedUs = mission.Vehicle.Camera is { } camera ? Panorama.ExposedMs(camera) * 1000L : 0;
    private readonly long? _intervalUs = (long?)(mission.PhotoIntervalS * 1e6);
    private PayloadRequest _request = new() { Upright = Upright(mission, 0) };
    private long _triggeredUs = long.MinValue / 2;
    private long? _scheduledUs;
    private double _turnRad;
    private int _legsBegun;

    public ref readonly PayloadRequest Request => ref _request;

    public bool IsWorking { get; private set; } = true;

    private long SinceTriggerUs => events.NowUs - _triggeredUs;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Photograph(ref Frame frame, FlightMode mode, in Demand demand, in VehicleState state)
    {
        if (frame.Runs(FlightTask.Photograph) && IsWorking)
        {
            Update(mode, demand, state);
        }
    }

    /// <summary>Puts the LED out, and lets every waypoint count its pictures as taken.</summary>
    public void GiveUp() => (IsWorking, _request) =
        (false, new() { Camera = _request.Camera with { IsLit = false }, Upright = Upright(mission, 0), Taken = int.MaxValue });

    private void Update(FlightMode mode, in Demand demand, in VehicleState state)
    {
        (_request.Taken, _legsBegun) = (demand.LegsBegun == _legsBegun ? _request.Taken : 0, demand.LegsBegun);

        // Afterwards it turns back: away from its heading at alignment, the accelerometers' biases no longer cancel.
        var turnRad = _request.Taken < demand.Leg.Photos ? 2 * Math.PI * _request.Taken / demand.Leg.Photos : 0;
        if (SinceTriggerUs >= _exposedUs && turnRad != _turnRad)
        {
            (_turnRad, _request.Upright) = (turnRad, Upright(mission, turnRad));
        }

        var isUnderWay = mode is FlightMode.Flying or FlightMode.Landed;
        if (isUnderWay && SinceTriggerUs >= _exposedUs + Panorama.RestMs * 1000L)
        {
            TriggerIfDue(mode, demand, state.BodyToSite);
        }

        var isExposing = SinceTriggerUs < _exposedUs;
        var isLit = isUnderWay && isExposing && SinceTriggerUs >= mission.Vehicle.Camera!.ShutterDelayMs * 1000L;
        (_request.Camera, _request.IsExposing) = (_request.Camera with { IsLit = isLit }, isExposing && _request.Taken > 0);
    }

    /// <param name="turnRad">Clockwise from the heading on the pad.</param>
    private static Quat Upright(Mission mission, double turnRad) => Quat.FromHeading(mission.Site.HeadingDeg * Units.RadPerDeg + turnRad);

    private void TriggerIfDue(FlightMode mode, in Demand demand, Quat bodyToSite)
    {
        ref readonly var leg = ref demand.Leg;
        if (_request.Taken < leg.Photos && demand.HeldSinceUs is { } heldSinceUs)
        {
            var waitedS = Math.Min(SinceTriggerUs, events.NowUs - heldSinceUs) / 1e6;
            var yawRad = Headings.ToGoRad(bodyToSite, Upright(mission, _turnRad + (leg.TurnRad ?? 0)));
            if (leg.Land || Math.Abs(yawRad) < Headings.PointedRad || waitedS > Patience * leg.DwellS / leg.Photos)
            {
                _request.Taken++;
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
        (_triggeredUs, _request.Camera) = (events.NowUs, new(_request.Camera.Picture + 1, IsLit: false));
        events.Raise(EventKind.PhotoTriggered, _request.Camera.Picture, waypoint);
    }
}

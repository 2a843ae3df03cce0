using LunaFsw.Flight.Control;
using LunaFsw.Flight.Estimation;
using LunaFsw.Flight.Fdir;
using LunaFsw.Flight.Guidance;
using LunaFsw.Flight.Payload;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Executive;

/// <summary>
/// The flight core: a sensor frame in, valve commands out. The same frames always give the same commands.
/// Only this class knows more than one stage.
/// </summary>
internal sealed class FlightComputer
{
    private readonly EventQueue _events = new();
    private readonly CyclicExecutive _executive = new();
    private readonly uint _tasks;
    private readonly Estimator _estimator;
    private readonly FaultDetector _fdir;
    private readonly Supervisor _supervisor;
    private readonly RouteGuidance _guidance;
    private readonly Controller _controller;
    private readonly Photographer _payload;

    /// <summary>All memory is taken here.</summary>
    /// <param name="modules">The user's own, if any.</param>
    public FlightComputer(Mission mission, FlightPlan plan, FlightModules? modules = null)
    {
        mission = mission.AsTold();
        var vehicle = VehicleInfo.Of(mission);
        _tasks = Schedule.SlotsOf(mission.Vehicle);
        _estimator = new(mission, _events);
        _fdir = new(mission, plan, modules?.Monitors.Select(make => make(vehicle)) ?? [], _events);
        _supervisor = new(mission, _events);
        _guidance = new(mission, plan, modules?.GuidanceLaw?.Invoke(vehicle), _events);
        _controller = new(mission.Vehicle, modules?.AttitudeController?.Invoke(vehicle));
        _payload = new(mission, _events);
    }

    public FlightMode Mode => _supervisor.Mode;

    /// <summary>Those of the last frame.</summary>
    public ReadOnlySpan<FlightEvent> Events => _events.Raised;

    /// <summary>Null without a scanner.</summary>
    public IPointCloud? Map => _estimator.Map;

    public MappingStatus MappingStatus => _estimator.MappingStatus;

    public CameraCommand Camera => _payload.Request.Camera;

    public ref readonly VehicleState State => ref _estimator.Estimate.State;

    public FlightStatus Status => new()
    {
        TimeUs = _events.NowUs,
        Mode = Mode,
        ThrustMode = _guidance.Demand.Mode,
        Leg = _guidance.Demand.LegIndex,
        TargetM = _guidance.Demand.Leg.ToM,
        Conditions = _fdir.Health.Conditions,
        Response = _fdir.Health.Response,
        PositionM = State.PositionM,
        VelocityMps = State.VelocityMps,
        BodyToSite = State.BodyToSite,
        RateRadps = State.RateRadps,
        PositionSigmaM = State.PositionSigmaM,
        VelocitySigmaMps = State.VelocitySigmaMps,
        AttitudeSigmaRad = State.AttitudeSigmaRad,
        HeightAboveGroundM = State.HeightAboveGroundM,
        MassKg = State.MassKg,
        MainThrustN = State.MainThrustN,
        Duty = _guidance.Demand.Thrust.Duty,
        ThrustAxis = _guidance.Demand.Thrust.Axis,
        Filter = _estimator.FilterStatus,
        Propulsion = _estimator.PropulsionStatus,
    };

    /// <summary>Runs one minor frame. Each stage does those of its tasks that are due, and otherwise repeats its last value.</summary>
    /// <param name="open">For a replay: the valves that were really open since the frame before, whatever this core commanded.</param>
    /// <returns>The valves that should be open from now on.</returns>
    public ValveSet Step(in SensorFrame sensors, ITaskTimer? timer = null, ValveSet? open = null)
    {
        _events.BeginFrame(sensors.TimeUs);
        var due = _executive.BeginFrame(sensors.TimeUs) & _tasks;
        var frame = new Frame(_executive.ElapsedMs, due, timer);

        // What later stages tell earlier ones is a frame old. Their calls are inlined, since most frames have little due.
        scoped ref readonly var health = ref _fdir.Health;
        scoped ref readonly var demand = ref _guidance.Demand;
        scoped ref readonly var commands = ref _controller.Commands;
        ref readonly var payload = ref _payload.Request;

        scoped ref readonly var orders = ref _supervisor.Obey(sensors);
        ref readonly var estimate = ref _estimator.Update(ref frame, sensors, orders, open ?? commands.Open, health, demand.WayAhead);
        health = ref _fdir.Check(ref frame, sensors, estimate, orders, demand, commands, open ?? commands.Open);
        orders = ref _supervisor.Decide(ref frame, estimate, health, demand);
        demand = ref _guidance.Guide(ref frame, orders, estimate, health, commands, payload);
        commands = ref _controller.Control(ref frame, orders, demand, estimate, health, payload);
        _payload.Photograph(ref frame, orders.Mode, demand, estimate.State);

        frame.End();
        return commands.Open;
    }
}

using System.Numerics;
using LunaFsw.Flight.Control;
using LunaFsw.Flight.Estimation;
using LunaFsw.Flight.Estimation.Mapping;
using LunaFsw.Flight.Estimation.Propulsion;
using LunaFsw.Flight.Fdir;
using LunaFsw.Flight.Guidance;
using LunaFsw.Flight.Payload;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Executive;

/// <summary>The flight core: a sensor frame in, valve commands out. The same frames always give the same commands.</summary>
internal sealed class FlightComputer
{
    private readonly EventQueue _events = new();
    private readonly CyclicExecutive _executive = new();
    private readonly ValveBank _valves;
    private readonly MainEngine _engine;
    private readonly ThrusterModel _thrusters;
    private readonly VehicleEstimator _estimator;
    private readonly Navigator _navigator;
    private readonly RouteGuidance _guidance;
    private readonly AttitudeController _attitude;
    private readonly Gauges _gauges = new();
    private readonly PortWatch _ports;
    private readonly HealthBoard _health;
    private readonly ValveWatch _valveWatch;
    private readonly JetCheck _jetCheck;
    private readonly SensorWatch _sensorWatch;
    private readonly PropellantWatch _propellantWatch;
    private readonly Supervisor _supervisor;
    private readonly Mapper? _mapper;
    private readonly WallWatch? _wallWatch;
    private readonly Photographer? _photographer;
    private readonly uint _slots;
    private ValveSet _jets;

    /// <summary>All memory is taken here.</summary>
    public FlightComputer(Mission mission, FlightPlan plan)
    {
        _valves = new(mission.Vehicle);
        _engine = new(mission.Vehicle, _valves);
        _thrusters = new(mission.Vehicle, _valves);
        _estimator = new(mission.Vehicle, _thrusters, _gauges);
        var map = mission.Vehicle.Scanner is { VoxelM: var voxelM } ? new RockMap(voxelM) : null;
        _navigator = new(mission, _events, map);
        _guidance = new(mission, plan, _navigator, _estimator, _engine, _events);
        _attitude = new(mission, _navigator, _estimator, _thrusters, _valves);
        _ports = new(_events);
        _health = new(_events);
        _valveWatch = new(mission.Vehicle, _estimator, _thrusters, _attitude, _engine, _health);
        _jetCheck = new(mission.Vehicle);
        _sensorWatch = new(mission, _navigator, _estimator, _gauges, _health, _events);
        _propellantWatch = new(mission, _estimator, _guidance, _health);
        var checks = new ArmingChecks(mission, plan, _navigator, _gauges, _events);
        _supervisor = new(mission, checks, _navigator, _estimator, _guidance, _health, _events);
        _slots = Schedule.SlotsOf(mission.Vehicle);
        _photographer = mission.Vehicle.Camera is { } camera ? new(mission, camera, _guidance.Progress, _attitude, _events) : null;
        if (map is not null)
        {
            Map = map.Cloud;
            _mapper = new(mission.Vehicle, mission.Vehicle.Scanner!, _navigator, _navigator.Walls!, map, _events);
            _wallWatch = new(mission, map, _navigator, _guidance, _health);
        }
    }

    public FlightMode Mode => _supervisor.Mode;

    /// <summary>Those of the last frame.</summary>
    public ReadOnlySpan<FlightEvent> Events => _events.Raised;

    /// <summary>Null without a scanner.</summary>
    public IPointCloud? Map { get; }

    public MappingStatus MappingStatus => _navigator.Walls?.Status ?? default;

    public CameraCommand Camera => _photographer?.Command ?? default;

    public FlightStatus Status => new()
    {
        TimeUs = _events.NowUs,
        Mode = Mode,
        ThrustMode = _guidance.Mode,
        Leg = Math.Max(0, _guidance.Progress.Index),
        TargetM = _guidance.Progress.Leg.ToM,
        Conditions = _health.Standing,
        Response = _health.Response,
        PositionM = _navigator.PositionM,
        VelocityMps = _navigator.VelocityMps,
        BodyToSite = _navigator.BodyToSite,
        RateRadps = _navigator.RateRadps,
        PositionSigmaM = _navigator.PositionSigmaM,
        VelocitySigmaMps = _navigator.VelocitySigmaMps,
        AttitudeSigmaRad = _navigator.AttitudeSigmaRad,
        HeightAboveGroundM = _navigator.PositionM.Z - _navigator.GroundUpM,
        MassKg = _estimator.MassKg,
        MainThrustN = _estimator.MainThrustN,
        Duty = _guidance.Command.Duty,
        ThrustAxis = _guidance.Command.Axis,
    };

    private bool IsCheckingJets => _jetCheck.IsUnderWay && _supervisor.IsAirborne;

    /// <summary>Runs one minor frame.</summary>
    /// <returns>The valves that should be open from now on.</returns>
    public ValveSet Step(in SensorFrame frame, ITaskTimer? timer = null)
    {
        _events.BeginFrame(frame.TimeUs);
        if (frame.Command != FlightCommand.None)
        {
            _supervisor.Command(frame.Command, frame.ValveTest);
        }

        if (frame.IsArmingSwitchOpen)
        {
            _supervisor.ObeyOpenSwitch();
        }

        var slots = Schedule.Slots;
        for (var due = _executive.BeginFrame(frame.TimeUs) & _slots; due != 0; due &= due - 1)
        {
            var slot = BitOperations.TrailingZeroCount(due);
            timer?.Begin();
            Run(slots[slot].Task, frame);
            timer?.End(slot);
        }

        return _valves.Open;
    }

    private void Run(FlightTask task, in SensorFrame frame)
    {
        switch (task)
        {
            case FlightTask.Navigate:
                Navigate(frame, _executive.ElapsedMs);
                break;
            case FlightTask.Map when Mode is not (FlightMode.Safe or FlightMode.Aligning):
                _mapper!.Take(frame.Scan.Span);
                _wallWatch!.Update();
                break;
            case FlightTask.Photograph:
                _photographer!.Update(Mode);
                break;
            case FlightTask.Filter when Mode != FlightMode.Safe:
                _navigator.Filter();
                break;
            case FlightTask.Estimate:
                var isFree = _supervisor.IsInFreeFlight || (IsCheckingJets && _supervisor.LiftOff.IsClear);
                _estimator.Update(_navigator.RateRadps, _supervisor.IsAirborne, isFree, jetsProven: !IsCheckingJets);
                break;
            case FlightTask.Monitor:
                Monitor();
                break;
            case FlightTask.Budget when _supervisor.IsAirborne:
                _propellantWatch.Update();
                _attitude.FollowFeed();
                break;
            case FlightTask.Supervise:
                _supervisor.Update();
                break;
            case FlightTask.Guide when _supervisor.IsAirborne && _engine.IsPrimed:
                _guidance.Fly(_attitude.Agility, IsCheckingJets ? _supervisor.LiftOff : null);
                break;
            case FlightTask.Guide when Mode is FlightMode.Aligning or FlightMode.Armed or FlightMode.Landed:
                _guidance.Stand(_attitude.Agility);
                break;
            case FlightTask.Solve:
                _guidance.Solve();
                break;
            case FlightTask.Steer:
                _jets = _guidance.Mode == ThrustMode.Off ? default : _attitude.Steer(_guidance.Command.Axis, _guidance.Command.Duty);
                _jets = IsCheckingJets ? _jetCheck.Interleave(_jets, _navigator.RateRadps) : _jets;
                break;
            case FlightTask.Modulate:
                _valves.Command(WantedValves(_executive.ElapsedMs));
                break;
        }
    }

    private void Navigate(in SensorFrame frame, int elapsedMs)
    {
        _thrusters.Advance(elapsedMs);
        _valves.Advance(elapsedMs);
        _gauges.Note(frame, elapsedMs);
        _ports.Note(frame.Trouble);
        if (Mode != FlightMode.Safe)
        {
            _navigator.Integrate(frame.Imu, elapsedMs, _estimator.Expected());
            _navigator.Observe(frame.Range);
            _estimator.Feel(_navigator, elapsedMs);
        }

        if (IsCheckingJets)
        {
            _jetCheck.Note(_valves.Open, _thrusters.Levels, _navigator.ImuBridged ? null : _navigator.RateRadps, elapsedMs);
        }
    }

    /// <summary>Before launch the arming checks stand in for the monitors, and any doubt keeps the valves shut.</summary>
    private void Monitor()
    {
        if (Mode is not (FlightMode.Flying or FlightMode.Landed))
        {
            _gauges.TakeTrouble();
            return;
        }

        if (IsCheckingJets)
        {
            _jetCheck.Judge(_supervisor.LiftOff.IsClear, (_navigator.BodyToSite.AxisZ - _guidance.Command.Axis).Length, _events);
            _health.Report(Condition.WrongWayTurn, _jetCheck.HasFailed, _jetCheck.WrongJet);
        }

        if (_supervisor.IsInFreeFlight)
        {
            _valveWatch.Update();
        }

        _sensorWatch.Update(Mode == FlightMode.Flying, _guidance.Progress.IsBoundUnderground);
        _health.Update();
    }

    private ValveSet WantedValves(int elapsedMs) =>
        _supervisor.IsAirborne ? _engine.Throttle(_guidance.Command.Duty, elapsedMs) | _jets
        : _engine.Shut() | _supervisor.ValvesUnderTest;
}

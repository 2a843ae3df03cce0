using System.Numerics;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Dynamics;
using LunaFsw.Plant.Faults;

namespace LunaFsw.Plant.Propulsion;

/// <summary>From coil currents to force and propellant: valves, lag and the tank. An idle thruster costs no time.</summary>
internal sealed class PropulsionSystem
{
    /// <summary>A tail-off ends at this share of full thrust, well before its numbers turn denormal and slow.</summary>
    private const double ExtinctLevel = 1e-6;

    private readonly Solenoid[] _valves;
    private readonly double[] _openShares;
    private readonly Nozzle[] _nozzles;
    private readonly int _main;
    private readonly int _isolation;
    private readonly Blowdown? _blowdown;
    private readonly double _loadedKg;

    // Of the gap between a thruster's level and its valve's: what is left after a step, and its mean over the step.
    private readonly double _gapLeft;
    private readonly double _gapMean;

    // One bit for each valve.
    private uint _coils;
    private uint _moving;
    private uint _burning;
    private uint _stuck;
    private uint _stuckOpen;

    public PropulsionSystem(Vehicle vehicle, VehicleDraw draw)
    {
        _valves = [.. draw.Valves.Select((drawn, valve) => new Solenoid(
            Math.Max(0, vehicle.TimingOf(valve).OpenDelayMs + drawn.ExtraOpenDelayMs),
            Math.Max(0, vehicle.TimingOf(valve).CloseDelayMs + drawn.ExtraCloseDelayMs)))];
        _openShares = new double[_valves.Length];
        _nozzles = [.. vehicle.Thrusters.Zip(draw.Thrusters, AsBuilt)];
        (_main, _isolation) = (vehicle.MainIndex, vehicle.IsolationIndex);
        _gapLeft = vehicle.ThrustLagMs > 0 ? Portable.Exp(-1 / vehicle.ThrustLagMs) : 0;
        _gapMean = vehicle.ThrustLagMs * (1 - _gapLeft);
        PropellantKg = _loadedKg = vehicle.PropellantKg;
        _blowdown = vehicle.Feed.Blowdown;

        Nozzle AsBuilt(Thruster thruster, ThrusterDraw drawn)
        {
            var thrustN = thruster.ThrustN * (1 + drawn.ThrustError);
            var direction = Quat.FromRotationVector(drawn.MisalignmentRad).Rotate(thruster.Direction);
            return new(
                Load.At(thruster.PositionM - draw.CentreOfMassM, direction * thrustN),
                thrustN / (vehicle.ExhaustSpeedMps * (1 + draw.IspError)) * World.StepS);
        }
    }

    public double PropellantKg { get; private set; }

    /// <summary>Of the tank's pressure at launch.</summary>
    public double PressureShare { get; private set; } = 1;

    public void Suffer(ActiveFaults faults)
    {
        (_stuck, _stuckOpen) = (faults.StuckValves, faults.StuckOpen);
        for (var index = 0; index < _nozzles.Length; index++)
        {
            _nozzles[index].Flow = faults.ThrustShares[index];
        }
    }

    /// <summary>Advances one millisecond.</summary>
    /// <param name="load">The mean over the step, so that every pulse has its exact impulse.</param>
    /// <returns>The propellant burnt.</returns>
    public double Advance(uint coils, long nowMs, out Load load)
    {
        coils = coils & ~_stuck | _stuckOpen;
        if (coils != _coils || _moving != 0)
        {
            MoveValves(coils, nowMs);
        }

        Vec3 force = default, torque = default;
        double burntKg = 0;
        for (var left = _burning; left != 0; left &= left - 1)
        {
            var index = BitOperations.TrailingZeroCount(left);
            ref var nozzle = ref _nozzles[index];
            var feed = index == _main ? _openShares[index] * _openShares[_isolation] : _openShares[index];
            var gap = nozzle.Level - feed;
            var mean = (feed + gap * _gapMean) * nozzle.Flow * PressureShare;
            force += nozzle.Full.ForceN * mean;
            torque += nozzle.Full.TorqueNm * mean;
            burntKg += nozzle.FullStepKg * mean;
            nozzle.Level = feed + gap * _gapLeft;
            if (nozzle.Level < ExtinctLevel && feed == 0)
            {
                nozzle.Level = 0;
                _burning &= _openShares[index] == 0 ? ~(1u << index) : ~0u;
            }
        }

        load = new(force, torque);
        if (burntKg > PropellantKg)
        {
            load *= PropellantKg / burntKg;
            burntKg = PropellantKg;
        }

        PropellantKg -= burntKg;
        if (_blowdown is not null && burntKg > 0)
        {
            PressureShare = _blowdown.PressureShare(_loadedKg - PropellantKg);
        }

        return burntKg;
    }

    private void MoveValves(uint coils, long nowMs)
    {
        var switched = coils ^ _coils;
        _coils = coils;
        _moving |= switched;
        for (var left = _moving; left != 0; left &= left - 1)
        {
            var index = BitOperations.TrailingZeroCount(left);
            var (valve, bit) = (_valves[index], 1u << index);
            if ((switched & bit) != 0)
            {
                valve.Switch((coils & bit) != 0, nowMs);
            }

            var share = _openShares[index] = valve.Advance(nowMs);
            if (share > 0 && index != _isolation)
            {
                _burning |= bit;
            }

            if (!valve.Moving && share == (valve.Open ? 1 : 0))
            {
                _moving &= ~bit;
            }
        }
    }

    private struct Nozzle(Load full, double fullStepKg)
    {
        public readonly Load Full = full;
        public readonly double FullStepKg = fullStepKg;

        /// <summary>The share of full thrust now.</summary>
        public double Level;

        /// <summary>The share of its flow that a blockage leaves it.</summary>
        public double Flow = 1;
    }
}

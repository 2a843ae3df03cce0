using LunaFsw.Flight.Vehicles;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Estimation.Propulsion;

/// <summary>
/// Counts the propellant burnt from the valves' open time. In doubt it counts more: a weak engine may burn as much as a sound one.
/// </summary>
internal sealed class MassEstimator(Vehicle vehicle)
{
    /// <summary>Waste is summed over spells this long. One of three in a row is free of a slew and of the jet check.</summary>
    private const double SpellS = 2;

    private readonly ThrusterEffect[] _effects = ThrusterEffect.AllOf(vehicle);
    private readonly int _main = vehicle.MainIndex;
    private readonly FeedEstimator? _feed = vehicle.Feed.Blowdown is { } blowdown ? new(blowdown, vehicle.Feed.TankPressureBar) : null;
    private readonly PropellantEstimator _propellant = new(vehicle);

    /// <summary>A weak engine may be wasting propellant, so a saving is believed only within the build's tolerance.</summary>
    private readonly double _leastFlowScale = 1 - 3 * vehicle.Dispersions.MainThrustPercent / 100;

    /// <summary>Likewise for the thrust that a pulse lacks: two sigma of the difference of a valve's two delays.</summary>
    private readonly double _mostSavedMs = 2 * Math.Sqrt(2) * vehicle.Dispersions.ValveDelayMs;

    private double _countedKg;
    private (double WastedKg, double TimeS) _spell;
    private (double Last, double Before) _spellsKgps;
    private (double WastedKg, double PulsedKgps, int MainPulses) _period;

    public double MassKg { get; private set; } = vehicle.WetMassKg;

    /// <summary>Of the tank's pressure at launch, and so of every thruster's thrust and flow.</summary>
    public double PressureShare { get; private set; } = 1;

    public double ExpectedTankBar => vehicle.Feed.TankPressureBar * (_feed?.ExpectedShare ?? 1);

    /// <summary>The flow that gives no lift and has lasted, so that it may be expected to go on.</summary>
    public double WastedKgps { get; private set; }

    /// <summary>The flow that each of the main engine's pulses burns for nothing, in milliseconds of full flow.</summary>
    public double WastePerPulseMs { get; private set; }

    public void Resume(double massKg) => _countedKg = vehicle.WetMassKg - massKg;

    /// <summary>Every control period, for each thruster that was fed.</summary>
    public void Burn(int thruster, double fedS, int pulses, double thrustScale, double lossMs)
    {
        var savedMs = Math.Min(lossMs, _mostSavedMs);
        var flowKgps = _effects[thruster].FlowKgps * PressureShare * (thruster == _main ? Math.Max(thrustScale, _leastFlowScale) : 1);
        var (burntKg, wasteMs) = ((fedS - pulses * savedMs / 1000) * flowKgps, lossMs - savedMs + 1000 * _propellant.WastePerPulseS);
        _countedKg += burntKg;
        _period.WastedKg += burntKg * _effects[thruster].WastedShare + pulses * wasteMs / 1000 * flowKgps;
        _period.PulsedKgps += pulses * flowKgps;
        if (thruster == _main)
        {
            (_period.MainPulses, WastePerPulseMs) = (pulses, wasteMs);
        }
    }

    public void EndPeriod(double spanS, Gauge tankBar)
    {
        _propellant.Count(_period.PulsedKgps, _period.MainPulses);
        _spell = (_spell.WastedKg + _period.WastedKg, _spell.TimeS + spanS);
        if (_spell.TimeS >= SpellS)
        {
            var spellKgps = _spell.WastedKg / _spell.TimeS;
            WastedKgps = Math.Min(spellKgps, Math.Min(_spellsKgps.Last, _spellsKgps.Before));
            (_spellsKgps, _spell) = ((spellKgps, _spellsKgps.Last), default);
        }

        (MassKg, _period) = (Math.Max(vehicle.WetMassKg - _countedKg - _propellant.UncountedKg, vehicle.DryMassKg), default);
        if (_feed is not null)
        {
            _feed.Update(Math.Max(0, vehicle.WetMassKg - MassKg), tankBar);
            PressureShare = _feed.Share;
        }
    }

    /// <summary>Every control period in which the main engine's thrust was measured.</summary>
    /// <param name="isSteady">It is warm, and out of the ground's cushion.</param>
    public void Weigh(double firedS, EngineEstimator engine, bool isSteady)
    {
        if (isSteady)
        {
            _propellant.Note(firedS, engine, _feed, MassKg, _countedKg);
        }
        else
        {
            _propellant.Distrust();
        }
    }
}

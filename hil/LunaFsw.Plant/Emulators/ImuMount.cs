using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Dynamics;
using LunaFsw.Plant.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>One IMU where it sits on the structure: its lever arm, the ringing there, its delay, its errors and its chip.</summary>
internal sealed class ImuMount
{
    private readonly int _index;
    private readonly Airframe _airframe;
    private readonly StructuralModes? _modes;
    private readonly Motion[] _shapes;
    private readonly Vec3 _positionM;
    private readonly DelayLine? _delay;
    private readonly ImuErrors _errors;
    private readonly IFaultyImu _chip;

    /// <summary>It feels just what the centre of mass does.</summary>
    private readonly bool _isCentred;
    private SensedMotion _sensed;

    /// <param name="index">0 for <c>[imu]</c>, and 1 for <c>[imu2]</c>.</param>
    public ImuMount(int index, ImuSpec spec, IImuEmulator chip, VehicleDraw draw, Airframe airframe, StructuralModes? modes, ulong seed)
    {
        var flaws = draw.Flaws.Imus[index];
        (_index, _airframe, _modes, _positionM) = (index, airframe, modes, spec.PositionM + flaws.OffsetM);
        _shapes = modes?.ShapesAt(draw.Flaws.Dice.For(Vehicle.ImuName(index)), flaws.RingingRmsMps2, flaws.RingingRmsRadps) ?? [];
        _delay = spec.DelayMs > 0 ? new(spec.DelayMs, airframe.Motion) : null;
        _errors = index == 0 ? new(spec, draw.Imu, flaws, seed, "") : new(spec, draw.Imu2, flaws, seed, "second ");
        _isCentred = _positionM == Vec3.Zero && !airframe.IsOffCentre && modes is null && _delay is null;
        _chip = chip as IFaultyImu ?? new FaultyImuInput(chip);
        if (flaws.ClockError != 0 || flaws.FilterDelayMs > 0)
        {
            _chip.Build(new(flaws.ClockError, flaws.FilterDelayMs));
        }
    }

    public void Suffer(ActiveFaults faults)
    {
        var own = faults.Imus[_index];
        _chip.Suffer(own.IsCutOff, own.Reading);
        _errors.Suffer(own);
    }

    /// <summary>Begins a step, after the airframe's.</summary>
    /// <param name="soak">The share of a flight's warming that has reached the chip.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sense(double soak)
    {
        if (_isCentred || (_airframe.IsResting && _modes is not { IsRinging: true } && _delay is null))
        {
            _errors.Corrupt(_airframe.Motion, soak, out _sensed);
        }
        else
        {
            SenseOffCentre(soak);
        }
    }

    /// <summary>Ends the step.</summary>
    public void AdvanceChip() => _chip.Advance(_sensed);

    private void SenseOffCentre(double soak)
    {
        var (armM, rate) = (_positionM - _airframe.CentreOfMassM, _airframe.Motion.RateRadps);
        var force = _airframe.Motion.SpecificForceMps2 + _airframe.SpinUpRadps2.Cross(armM) + rate.Cross(rate.Cross(armM));
        if (_modes is { IsRinging: true })
        {
            var ringing = _modes.At(_shapes);
            force += ringing.SpecificForceMps2;
            rate += ringing.RateRadps;
        }

        var felt = new Motion(force, rate);
        _delay?.Pass(ref felt);
        _errors.Corrupt(felt, soak, out _sensed);
    }
}

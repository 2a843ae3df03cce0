using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Chance;
using LunaFsw.Plant.Faults;
using LunaFsw.Plant.Flaws;
using LunaFsw.Plant.Propulsion;

namespace LunaFsw.Plant.Emulators;

/// <summary>Any altimeter: its beam, the dust in it, its lateness, its noise, its faults and its serial line.</summary>
internal sealed class Rangefinder
{
    private const int FarthestGarbageCm = 18000, LineNoiseBytes = 9;

    private readonly IAltimeterEmulator _chip;
    private readonly AltimeterSpec _spec;
    private readonly Airframe _airframe;
    private readonly PropulsionSystem _propulsion;
    private readonly RandomStream _noise;
    private readonly RandomStream _garbage;
    private readonly DustCloud? _dust;
    private readonly Vec3 _positionM;
    private readonly Vec3 _direction;
    private readonly bool _isCentred;

    /// <summary>Taken, and not yet sent.</summary>
    private readonly Queue<(double RangeM, double NoiseGain)> _echoes;
    private readonly byte[] _message = new byte[256];
    private readonly int _periodMs;

    /// <summary>When in each period the beam is cast, so that its echo is sent just the delay later.</summary>
    private readonly int _castAtMs;
    private int _sinceReadingMs;
    private double? _rangeM;
    private double? _restingRangeM;

    public Rangefinder(
        IAltimeterEmulator chip, AltimeterSpec spec, FlawDraw flaws, Airframe airframe, PropulsionSystem propulsion, ulong seed)
    {
        (_chip, _spec, _airframe, _propulsion, _periodMs) = (chip, spec, airframe, propulsion, Math.Max(1, chip.PeriodMs));
        (_noise, _garbage, Port) = (new(seed, "altimeter noise"), new(seed, "altimeter garbage"), new(chip.Baud));
        _dust = flaws.DustHeightM > 0 ? new(flaws.DustHeightM, flaws.DustSpoiltShare, _periodMs, seed) : null;
        _positionM = spec.PositionM + flaws.AltimeterOffsetM;
        _direction = Quat.FromRotationVector(flaws.AltimeterSkewRad).Rotate(spec.Direction);
        _isCentred = _positionM == Vec3.Zero && _direction == -Vec3.UnitZ && !airframe.IsOffCentre;

        var (periodsLate, restMs) = Math.DivRem((int)Math.Round(spec.DelayMs + flaws.AltimeterDelayMs), _periodMs);
        (_castAtMs, _echoes) = (_periodMs - restMs, new(periodsLate + 1));
        for (var period = 0; period < periodsLate; period++)
        {
            _echoes.Enqueue((CastM(), 1));
        }
    }

    public EmulatedSerialPort Port { get; }

    /// <summary>Advances one millisecond, after the airframe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(ActiveFaults faults)
    {
        Port.Advance();
        if (++_sinceReadingMs == _castAtMs)
        {
            Cast();
        }

        if (_sinceReadingMs == _periodMs)
        {
            _sinceReadingMs = 0;
            Report(Measure(faults.AltimeterOffsetM), faults);
        }
    }

    private void Cast()
    {
        var rangeM = _airframe.IsResting ? _restingRangeM ?? CastM() : CastM();
        _restingRangeM = _airframe.IsResting ? rangeM : null;
        _echoes.Enqueue(_dust?.Veil(rangeM, _propulsion.MainLevel) ?? (rangeM, 1));
    }

    private double CastM()
    {
        ref readonly var body = ref _airframe.State;
        return _isCentred
            ? _airframe.Terrain.CastRayM(body.PositionM, -body.BodyToSite.AxisZ)
            : _airframe.Terrain.CastRayM(
                body.PositionM + body.BodyToSite.Rotate(_positionM - _airframe.CentreOfMassM), body.BodyToSite.Rotate(_direction));
    }

    private void Report(double? measuredM, ActiveFaults faults)
    {
        _rangeM = faults.AltimeterReading == FaultKind.AltimeterStuck ? _rangeM : measuredM;
        if (faults.Has(FaultKind.AltimeterDropout))
        {
            return;
        }

        if (faults.AltimeterReading == FaultKind.AltimeterGarbage)
        {
            SendGarbage();
        }
        else
        {
            Send(_rangeM);
        }
    }

    /// <summary>Half is line noise, which a checksum stops, and half is well-formed messages of any distance.</summary>
    private void SendGarbage()
    {
        if (_garbage.Uniform() < 0.5)
        {
            Send(Math.Ceiling(_garbage.Uniform() * FarthestGarbageCm) / 100);
            return;
        }

        for (var i = 0; i < LineNoiseBytes; i++)
        {
            Port.Send([(byte)(Math.Ceiling(_garbage.Uniform() * 256) - 1)]);
        }
    }

    private double? Measure(double offsetM)
    {
        // Drawn with or without an echo, so that the noise at a given time does not depend on the path flown.
        var noise = _noise.Normal();
        var (rangeM, noiseGain) = _echoes.Dequeue();
        return rangeM <= _spec.MaxRangeM ? Math.Max(0, rangeM + offsetM + noise * noiseGain * _spec.NoiseAtM(rangeM)) : null;
    }

    private void Send(double? rangeM) => Port.Send(_message.AsSpan(0, _chip.Encode(rangeM, _message)));
}

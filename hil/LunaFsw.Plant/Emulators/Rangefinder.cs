using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Chance;
using LunaFsw.Plant.Faults;
using LunaFsw.Plant.Ground;

namespace LunaFsw.Plant.Emulators;

/// <summary>Any altimeter at the centre of mass, looking along −z: its beam, its noise, its faults and its serial line.</summary>
internal sealed class Rangefinder(IAltimeterEmulator chip, AltimeterSpec spec, ITerrain terrain, ulong seed)
{
    private const int FarthestGarbageCm = 18000, LineNoiseBytes = 9;

    private readonly RandomStream _noise = new(seed, "altimeter noise");
    private readonly RandomStream _garbage = new(seed, "altimeter garbage");
    private readonly byte[] _message = new byte[256];
    private readonly int _periodMs = chip.PeriodMs;
    private int _sinceReadingMs;
    private double? _rangeM;

    public EmulatedSerialPort Port { get; } = new(chip.Baud);

    /// <summary>Advances one millisecond, at the end of which the vehicle is here.</summary>
    public void Advance(in BodyState body, ActiveFaults faults)
    {
        Port.Advance();
        if (++_sinceReadingMs >= _periodMs)
        {
            _sinceReadingMs = 0;
            Report(Measure(body, faults.AltimeterOffsetM), faults);
        }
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

    private double? Measure(in BodyState body, double offsetM)
    {
        // Drawn with or without an echo, so that the noise at a given time does not depend on the path flown.
        var noise = _noise.Normal();
        var rangeM = terrain.CastRayM(body.PositionM, -body.BodyToSite.AxisZ);
        return rangeM <= spec.MaxRangeM ? Math.Max(0, rangeM + offsetM + noise * spec.NoiseAtM(rangeM)) : null;
    }

    private void Send(double? rangeM) => Port.Send(_message.AsSpan(0, chip.Encode(rangeM, _message)));
}

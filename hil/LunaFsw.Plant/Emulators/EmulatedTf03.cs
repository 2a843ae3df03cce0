using System.Buffers.Binary;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Chance;
using LunaFsw.Plant.Faults;
using LunaFsw.Plant.Ground;

namespace LunaFsw.Plant.Emulators;

/// <summary>A TF03 at the centre of mass, looking along −z, as its serial line shows it.</summary>
internal sealed class EmulatedTf03(AltimeterSpec spec, ITerrain terrain, ulong seed)
{
    private const int PeriodMs = 10;
    private const ushort NoReturnCm = 18000;

    /// <summary>Reflectivity is not modelled, so every echo is as strong as this.</summary>
    private const ushort EchoStrength = 100;

    private readonly RandomStream _noise = new(seed, "altimeter noise");
    private readonly RandomStream _garbage = new(seed, "altimeter garbage");
    private int _sinceFrameMs;
    private ushort _distanceCm = NoReturnCm;

    public EmulatedSerialPort Port { get; } = new(baud: 115_200);

    /// <summary>Advances one millisecond, at the end of which the vehicle is here.</summary>
    public void Advance(in BodyState body, ActiveFaults faults)
    {
        Port.Advance();
        if (++_sinceFrameMs == PeriodMs)
        {
            _sinceFrameMs = 0;
            Report(Measure(body, faults.AltimeterOffsetM), faults);
        }
    }

    private void Report(ushort measuredCm, ActiveFaults faults)
    {
        _distanceCm = faults.AltimeterReading == FaultKind.AltimeterStuck ? _distanceCm : measuredCm;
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
            Send(_distanceCm);
        }
    }

    /// <summary>Half is line noise, which the checksum stops, and half is well-formed frames of any distance.</summary>
    private void SendGarbage()
    {
        if (_garbage.Uniform() < 0.5)
        {
            Send((ushort)Math.Ceiling(_garbage.Uniform() * NoReturnCm));
            return;
        }

        for (var i = 0; i < 9; i++)
        {
            Port.Send([(byte)(Math.Ceiling(_garbage.Uniform() * 256) - 1)]);
        }
    }

    private ushort Measure(in BodyState body, double offsetM)
    {
        // Drawn with or without an echo, so that the noise at a given time does not depend on the path flown.
        var noise = _noise.Normal();
        var rangeM = terrain.CastRayM(body.PositionM, -body.BodyToSite.AxisZ);
        return rangeM <= spec.MaxRangeM
            ? (ushort)Math.Clamp(Math.Round((rangeM + offsetM + noise * spec.NoiseAtM(rangeM)) * 100), 1, NoReturnCm)
            : NoReturnCm;
    }

    private void Send(ushort distanceCm)
    {
        Span<byte> frame = [0x59, 0x59, 0, 0, 0, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt16LittleEndian(frame[2..], distanceCm);
        BinaryPrimitives.WriteUInt16LittleEndian(frame[4..], distanceCm == NoReturnCm ? default : EchoStrength);
        foreach (var summand in frame[..^1])
        {
            frame[^1] += summand;
        }

        Port.Send(frame);
    }
}

using LunaFsw.Avionics;
using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Onboard.Wiring;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.Monitoring;

/// <summary>Each refresh's nearest echo, with its bearing to the left of the scanner's front: a hand shows which way it faces.</summary>
internal sealed class ScannerWatch(SensorSource source, Vehicle vehicle, TimeProvider clock) : SensorWatch("scanner", source, clock)
{
    private IScanner? _scanner;
    private Vec3? _nearestM;
    private long _packetsTaken;

    protected override long DriverErrors => _scanner!.BadPackets;

    protected override SensorSuite OpenSuite(OpenBench bench, TimeProvider workerClock)
    {
        (_scanner, _packetsTaken) = (bench.OpenScanner(vehicle), 0);
        return new([], null, null, null, workerClock, _scanner) { ScannerPort = bench.ScannerPort };
    }

    protected override long Take(in SensorFrame frame)
    {
        foreach (var echo in frame.Scan.Span)
        {
            _nearestM = _nearestM?.Length < echo.PositionM.Length ? _nearestM : echo.PositionM;
        }

        (var taken, _packetsTaken) = (_packetsTaken, _scanner!.Packets);
        return _packetsTaken - taken;
    }

    protected override Readout Show()
    {
        (var nearestM, _nearestM) = (_nearestM, null);
        var bearingDeg = nearestM is { } echoM ? Math.Atan2(echoM.Y, echoM.X) * Units.DegPerRad : (double?)null;
        return new(
            nearestM is null ? "no echo" : $"{nearestM.Value.Length,6:F2} m to the nearest echo, at {bearingDeg:F0} deg",
            ("nearest_m", nearestM?.Length), ("nearest_bearing_deg", bearingDeg));
    }
}

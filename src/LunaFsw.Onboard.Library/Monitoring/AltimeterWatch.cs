using LunaFsw.Avionics;
using LunaFsw.Devices;
using LunaFsw.Missions.Benches;
using LunaFsw.Onboard.Wiring;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.Monitoring;

internal sealed class AltimeterWatch(SensorSource source, TimeProvider clock) : SensorWatch("altimeter", source, clock)
{
    private IAltimeter? _altimeter;
    private RangeSample _newest;
    private long _framesTaken;

    protected override long DriverErrors => _altimeter!.BadFrames;

    protected override SensorSuite OpenSuite(OpenBench bench, TimeProvider workerClock)
    {
        (_altimeter, _framesTaken) = (bench.OpenAltimeter(), 0);
        return new([], _altimeter, null, null, workerClock) { AltimeterPort = bench.AltimeterPort };
    }

    protected override long Take(in SensorFrame frame)
    {
        if (frame.Range.Status == RangeStatus.Missing)
        {
            return 0;
        }

        (var taken, _framesTaken, _newest) = (_framesTaken, _altimeter!.Frames, frame.Range);
        return _framesTaken - taken;
    }

    protected override Readout Show() => _newest.Status == RangeStatus.Valid
        ? new($"{_newest.RangeM,6:F2} m", ("range_m", _newest.RangeM))
        : new("no echo", ("range_m", null));
}

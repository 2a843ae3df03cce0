using LunaFsw.Avionics;
using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Onboard.Wiring;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.Monitoring;

/// <summary>The mean of each refresh's samples, calibrated and in body axes. A saturated sample is an error.</summary>
internal sealed class ImuWatch(SensorSource source, Vehicle vehicle, TimeProvider clock) : SensorWatch("imu", source, clock)
{
    private CountedImu? _imu;
    private (Vec3 ForceMps2, Vec3 RateRadps, int Samples) _sum;
    private (Vec3 ForceMps2, Vec3 RateDps) _mean;

    protected override long DriverErrors => _imu!.Saturations;

    protected override SensorSuite OpenSuite(OpenBench bench, TimeProvider workerClock) =>
        new([_imu = new(bench.OpenMountedImu(vehicle)!)], null, null, null, workerClock);

    protected override long Take(in SensorFrame frame)
    {
        if (frame.Imu.Status == ImuStatus.Missing)
        {
            return 0;
        }

        _sum = (_sum.ForceMps2 + frame.Imu.SpecificForceMps2, _sum.RateRadps + frame.Imu.RateRadps, _sum.Samples + 1);
        return _imu!.TakeSamples();
    }

    protected override Readout Show()
    {
        if (_sum.Samples > 0)
        {
            (_mean, _sum) = ((_sum.ForceMps2 / _sum.Samples, _sum.RateRadps * Units.DegPerRad / _sum.Samples), default);
        }

        var (force, rate) = _mean;
        return new(
            $"{force.X,6:F2} {force.Y,6:F2} {force.Z,6:F2} m/s^2 {rate.X,6:F1} {rate.Y,6:F1} {rate.Z,6:F1} deg/s",
            ("specific_force_mps2", force), ("rate_dps", rate));
    }

    /// <summary>Counts at the chip: the frames of an I2C IMU each have a sample, however few it gives.</summary>
    private sealed class CountedImu(IImu chip) : IImu
    {
        private long _samples;
        private long _saturations;

        public long Saturations => Interlocked.Read(ref _saturations);

        public bool MayBlock => chip.MayBlock;

        public long TakeSamples() => Interlocked.Exchange(ref _samples, 0);

        public IEnumerable<TimeSpan> BringUpInSteps() => chip.BringUpInSteps();

        public bool HasKeptItsSettings() => chip.HasKeptItsSettings();

        public int Read(Span<ImuMeasurement> measurements)
        {
            var count = chip.Read(measurements);
            Interlocked.Add(ref _samples, count);
            foreach (var next in measurements[..count])
            {
                Interlocked.Add(ref _saturations, next.IsClipped ? 1 : 0);
            }

            return count;
        }
    }
}

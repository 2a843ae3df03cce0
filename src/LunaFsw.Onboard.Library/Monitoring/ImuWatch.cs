using LunaFsw.Avionics;
using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Onboard.Calibrating;
using LunaFsw.Onboard.Wiring;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.Monitoring;

/// <summary>The mean of each refresh's samples, calibrated and in body axes, and their scatter. A clipped sample is an error.</summary>
internal sealed class ImuWatch(BenchImu at, Vehicle vehicle, TimeProvider clock) : SensorWatch(at.Key, at.Source, clock)
{
    private CountedImu? _imu;
    private bool _isLacking;
    private Scatter _forceMps2, _rateDps;
    private (Vec3 Mean, double Rms) _shownMps2, _shownDps;
    private double? _temperatureC;

    protected override bool IsAbsent => base.IsAbsent || _isLacking;

    protected override long DriverErrors => _imu?.Saturations ?? 0;

    protected override SensorSuite OpenSuite(OpenBench bench, TimeProvider workerClock)
    {
        _imu = bench.OpenMountedImu(at, vehicle) is { } chip ? new(chip) : null;
        _isLacking = _imu is null;
        return new([_imu], null, null, null, workerClock);
    }

    protected override long Take(in SensorFrame frame)
    {
        if (frame.Imu.Status == ImuStatus.Missing)
        {
            return 0;
        }

        _forceMps2.Add(frame.Imu.SpecificForceMps2);
        _rateDps.Add(frame.Imu.RateRadps * Units.DegPerRad);
        _temperatureC = frame.Imu.TemperatureC;
        return _imu!.TakeSamples();
    }

    protected override Readout Show()
    {
        if (_forceMps2.Count > 0)
        {
            (_shownMps2, _shownDps) = ((_forceMps2.Mean, _forceMps2.Rms), (_rateDps.Mean, _rateDps.Rms));
            _forceMps2 = _rateDps = default;
        }

        var (force, rate) = (_shownMps2.Mean, _shownDps.Mean);
        return new(
            $"{force.X,6:F2} {force.Y,6:F2} {force.Z,6:F2} m/s^2 {rate.X,6:F1} {rate.Y,6:F1} {rate.Z,6:F1} deg/s",
            ("specific_force_mps2", force), ("rate_dps", rate), ("temperature_c", _temperatureC), ("clipped", (double)DriverErrors),
            ("vibration_mps2", _shownMps2.Rms), ("vibration_dps", _shownDps.Rms))
        {
            MoreWords = $"{_shownMps2.Rms,6:F2} m/s^2 rms {DriverErrors,5} clipped"
                + (_temperatureC is null ? "" : $" {_temperatureC,6:F1} deg C"),
        };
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

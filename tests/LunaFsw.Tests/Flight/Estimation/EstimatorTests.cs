using LunaFsw.Flight;
using LunaFsw.Flight.Estimation;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Flight.Estimation;

/// <summary>The stage alone, on values that the test makes.</summary>
public sealed class EstimatorTests
{
    [Fact]
    public void Arming_again_begins_the_alignment_anew_even_if_no_frame_was_safe_in_between()
    {
        var events = new EventQueue();
        var estimator = new Estimator(Examples.ReferenceSortie, events);

        double TiltAfterArming(long armedUs, double tiltRad)
        {
            var forceMps2 = Quat.FromRotationVector(Vec3.UnitX * tiltRad).Rotate(Vec3.UnitZ * 1.62);
            for (var ms = 0; ms < 200; ms++)
            {
                var frame = new Frame(elapsedMs: 1, 1u << (int)FlightTask.Navigate | (ms % 10 == 1 ? 1u << (int)FlightTask.Filter : 0));
                var imu = new ImuSample(ImuStatus.Valid, forceMps2 * (1 + ms % 2 * 1e-3), default);
                var sensors = new SensorFrame(armedUs + ms * 1000, imu, default, FlightCommand.None);
                events.BeginFrame(sensors.TimeUs);
                estimator.Update(ref frame, sensors, new() { Mode = FlightMode.Aligning, SinceUs = armedUs }, default, default, default);
            }

            return estimator.Estimate.State.BodyToSite.TiltRad;
        }

        Assert.Equal(0.3, TiltAfterArming(1000, 0.3), 0.005);
        Assert.Equal(0.05, TiltAfterArming(201_000, 0.05), 0.005);
    }
}

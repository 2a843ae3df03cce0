using LunaFsw.Flight;
using LunaFsw.Flight.Executive;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Flight.Executive;

public sealed class TouchdownDetectorTests
{
    private const double Gravity = 1.62;

    private readonly EventQueue _events = new();
    private readonly TouchdownDetector _detector;
    private double _upMps = -0.6;
    private double _upM;

    public TouchdownDetectorTests() => _detector = new(Gravity, sinkSpeedMps: 0.6, _events);

    [Fact]
    public void A_coast_through_an_apex_is_no_landing()
    {
        Feel(groundMps2: 0, forS: 20);

        Assert.Equal(ContactStage.Airborne, _detector.Stage);
    }

    [Fact]
    public void An_impact_cuts_the_engine_and_half_a_second_of_support_confirms_it()
    {
        Feel(groundMps2: 30, forS: 0.02);
        Assert.Equal(ContactStage.Touched, _detector.Stage);

        Feel(groundMps2: 0, forS: 0.15);
        Feel(Gravity, forS: 0.45);
        Assert.Equal(ContactStage.Touched, _detector.Stage);

        Feel(Gravity, forS: 0.1);
        Assert.Equal(ContactStage.Standing, _detector.Stage);
    }

    [Fact]
    public void A_landing_too_soft_to_jolt_is_known_by_the_weight_borne()
    {
        Feel(Gravity, forS: 1);

        Assert.Equal(ContactStage.Standing, _detector.Stage);
    }

    [Fact]
    public void A_jolt_followed_by_a_fall_is_taken_back()
    {
        Feel(groundMps2: 30, forS: 0.02);
        Feel(groundMps2: 0, forS: 0.4);

        Assert.Equal(ContactStage.Airborne, _detector.Stage);
        Assert.Equal([EventKind.ContactSensed, EventKind.ContactDenied], _events.Raised.ToArray().Select(raised => raised.Kind));
    }

    [Fact]
    public void A_bounce_on_springy_legs_is_no_fall()
    {
        Feel(groundMps2: 50, forS: 0.02);
        Feel(groundMps2: 0, forS: 0.5);

        Assert.Equal(ContactStage.Touched, _detector.Stage);
    }

    [Fact]
    public void A_hop_on_the_last_pulse_of_a_slow_valve_is_no_fall()
    {
        Feel(groundMps2: 30, forS: 0.02);
        Feel(groundMps2: 0, forS: 0.1, thrustMps2: 4 * Gravity);
        Feel(groundMps2: 0, forS: 0.5);

        Assert.Equal(ContactStage.Touched, _detector.Stage);
    }

    [Fact]
    public void A_jolt_away_from_a_landing_is_ignored()
    {
        Feel(groundMps2: 30, forS: 0.1, landing: false);

        Assert.Equal(ContactStage.Airborne, _detector.Stage);
    }

    private void Feel(double groundMps2, double forS, bool landing = true, double thrustMps2 = 0)
    {
        for (var cycle = 0; cycle < Math.Round(forS * 100); cycle++)
        {
            _upMps += (groundMps2 + (_detector.Stage == ContactStage.Airborne ? 0 : thrustMps2 - Gravity)) * 0.01;
            _upM += _upMps * 0.01;
            _detector.Update(new(Measured: true, 0.01, Vec3.UnitZ * (groundMps2 * 0.01), default), landing, _upM);
        }
    }
}

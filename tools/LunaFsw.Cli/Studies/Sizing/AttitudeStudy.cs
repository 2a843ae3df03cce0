using System.CommandLine;
using LunaFsw.Missions;
using LunaFsw.Missions.Text;
using LunaFsw.Reports.Studies;
using LunaFsw.Reports.Studies.Sizing;
using LunaFsw.Studies.Sizing;

namespace LunaFsw.Cli.Studies.Sizing;

internal sealed class AttitudeStudy : Study
{
    private static readonly NumberInput Disturbance = new(
        "--disturbance", new("disturbance_nm", "disturbance", "N·m"), "A steady disturbing torque.")
    {
        Usual = 0,
    };

    private static readonly NumberInput Time = new("--time", new("time_s", "time", "s"), "Over which pulses and propellant are counted.")
    {
        Usual = AttitudeHold.UsualTimeS,
    };

    private readonly Option<string> axisName = new("--axis") { HelpName = "NAME", Description = "roll, pitch or yaw. Left out: pitch." };
    private readonly NumberInput deadband, pulse, gap, thrust, arm, inertia, isp;

    private BodyAxis axis;
    private AttitudeHold? ofVehicle;

    public AttitudeStudy()
        : base("attitude", "The period, duty and propellant of the attitude jets' limit cycle.")
    {
        deadband = OfAxis("--deadband", new("deadband_deg", "dead band", "deg"), "The dead band to each side.", hold => hold.DeadbandDeg);
        pulse = OfAxis("--min-pulse", new("min_pulse_s", "minimum pulse", "s"), "The shortest flow.", hold => hold.MinPulseS);
        gap = OfAxis("--min-gap", new("min_gap_s", "minimum gap", "s"), "The shortest time between pulses.", hold => hold.MinGapS);
        thrust = OfAxis("--thrust", new("thrust_n", "thrust", "N"), "Of all the jets that fire together.", hold => hold.ThrustN);
        arm = OfAxis("--arm", new("arm_m", "arm", "m"), "Their torque over that thrust.", hold => hold.ArmM);
        inertia = OfAxis("--inertia", new("inertia_kgm2", "inertia", "kg·m²"), "The moment about the axis.", hold => hold.InertiaKgm2);
        isp = OfAxis("--isp", NumberInput.Isp.Field, "The specific impulse of those jets.", hold => hold.IspS);
    }

    public override IReadOnlyList<NumberInput> Numbers => [deadband, pulse, gap, thrust, arm, inertia, isp, Disturbance, Time];

    public override IReadOnlyList<Symbol> Others => [axisName];

    public override (string Key, bool IsMost) Best => ("propellant_kg", false);

    public override IReadOnlyList<Quantity> Results(Given given) => AttitudeAnswer.Results(Hold(given).Solve());

    public override Answer Explain(Given given) => AttitudeAnswer.Of(Hold(given), axis);

    private static BodyAxis AxisNamed(string? name) => name?.ToLowerInvariant() switch
    {
        "roll" or "x" => BodyAxis.Roll,
        "pitch" or "y" or null => BodyAxis.Pitch,
        "yaw" or "z" => BodyAxis.Yaw,
        _ => throw new InputException($"--axis needs roll, pitch or yaw, not '{Printable.Excerpt(name)}'"),
    };

    private NumberInput OfAxis(string flag, Field field, string help, Func<AttitudeHold, double> part) => new(flag, field, help)
    {
        OfVehicle = vehicle => part(ofVehicle ??= Unswept.Read(() => AttitudeHold.Of(vehicle, axis))),
    };

    private AttitudeHold Hold(Given given)
    {
        axis = AxisNamed(given.Parsed.GetValue(axisName));
        return new()
        {
            DeadbandDeg = given[deadband],
            MinPulseS = given[pulse],
            MinGapS = given[gap],
            ThrustN = given[thrust],
            ArmM = given[arm],
            InertiaKgm2 = given[inertia],
            IspS = given[isp],
            DisturbanceNm = given[Disturbance],
            TimeS = given[Time],
        };
    }
}

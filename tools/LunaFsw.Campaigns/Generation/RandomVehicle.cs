using LunaFsw.Maths;

namespace LunaFsw.Campaigns.Generation;

/// <summary>
/// A plausible hopper. Its tank and jets are sized by a designer's rules of thumb, with no help from the planner or the simulator,
/// so that a vehicle which the software cannot fly is a finding.
/// </summary>
internal sealed class RandomVehicle
{
    public const double LongestLagMs = 80;

    private const double LeastThrustToWeight = 1.3, MostThrustToWeight = 3.5;

    /// <summary>Of the wet mass.</summary>
    private const double MostPropellantShare = 0.45;

    /// <summary>The jets give this many times the main engine's torque with everything three sigma out.</summary>
    private const double JetMargin = 2.5;

    private const double CentreOfMassSigmaMm = 0.7, MisalignmentSigmaDeg = 0.15;

    private readonly ulong _seed;
    private readonly double _gravityMps2;
    private readonly double _massKg;
    private readonly double _thrustToWeight;
    private readonly double _ispS;
    private readonly double _tankMargin;
    private readonly double _leastPropellantShare;
    private readonly double _lagMs;
    private readonly double _pulseMs;
    private readonly bool _hasFlaws;

    /// <summary>The jets burn cold gas, through quick valves of their own.</summary>
    private readonly bool _hasGasJets;

    /// <summary>Lengths, over LuNaDrone's.</summary>
    private readonly double _size;

    public RandomVehicle(ulong seed, Planet planet)
    {
        var dice = new Dice(seed, "vehicle");
        (_seed, _gravityMps2, _massKg) = (seed, planet.GravityMps2, dice.LogBetween(4, 80));
        (_thrustToWeight, _ispS) = (dice.Between(LeastThrustToWeight, MostThrustToWeight), dice.Between(120, 230));
        (_lagMs, _hasFlaws, _size) = (dice.Between(5, LongestLagMs), dice.Chance(0.25), Portable.Exp(Portable.Log(_massKg / 15) / 3));
        (_tankMargin, _leastPropellantShare) = (dice.Between(1.4, 1.8) * (_hasFlaws ? 1.15 : 1), dice.Between(0.08, 0.3));
        _pulseMs = dice.Pick(5, 10, 20, 20, 30, 40, 40, 50, 60);
        _hasGasJets = dice.Chance(0.2);
        _tankMargin *= _hasGasJets ? 1.15 : 1;
    }

    private double ThrustN => _thrustToWeight * _massKg * _gravityMps2;

    /// <summary>Whether a tank of a sensible size will do.</summary>
    public bool CanCarry(RouteSketch route) => PropellantShare(route) <= MostPropellantShare;

    /// <summary>The vehicle file, with a tank for this route. More tables may be appended to it.</summary>
    public string ToToml(RouteSketch route)
    {
        var (dice, toml) = (new Dice(_seed, "body"), new TomlText());
        var propellantKg = _massKg * Math.Min(PropellantShare(route), MostPropellantShare);
        var tiltKgm2 = _massKg * _size * _size * dice.LogBetween(0.009, 0.028);
        toml.Set("name", $"Random vehicle {_seed}").Set("wet_mass_kg", _massKg).Set("propellant_kg", propellantKg)
            .Set("inertia_kgm2", new Vec3(1, dice.Between(0.9, 1.1), dice.Between(0.45, 1.2)) * tiltKgm2).Set("isp_s", _ispS);
        WriteTank(toml, propellantKg);
        WriteValves(toml);

        var halfHeightM = _size * dice.Between(0.13, 0.23);
        toml.Table("legs").Set("foot_z_m", -1.4 * halfHeightM).Set("span_m", halfHeightM * dice.Between(3.4, 5.2));
        var isUsual = dice.Chance(0.7);
        toml.Table("touchdown_limits").Set("vertical_mps", isUsual ? 3 : dice.Between(2, 4))
            .Set("horizontal_mps", isUsual ? 1 : dice.Between(0.8, 1.5)).Set("tilt_deg", isUsual ? 15 : dice.Between(14, 20));
        WriteThrusters(toml, halfHeightM);
        var gyroGrade = RandomFlaws.GyroGrade(_gravityMps2, route.AirborneS(_thrustToWeight));
        WriteSensors(toml, dice.Pick(30, 30, 60), gyroGrade);
        WriteDispersions(toml);
        if (_hasFlaws)
        {
            // Only where a pulse of the main engine is too slight to stir the vehicle on its pad.
            toml.Table("warm_up").Set("pulses", _pulseMs <= 20 && ThrustN / _massKg < 4 ? dice.Pick(0, 6, 12) : 0);
            RandomFlaws.Write(
                toml, new(_seed, "flaws"), _massKg, _size, ThrustN / _massKg, _gravityMps2, _hasGasJets ? null : _lagMs, gyroGrade);
        }

        return toml.ToString();
    }

    /// <summary>The rocket equation, for hovering through the guessed time and a good margin.</summary>
    private double PropellantShare(RouteSketch route) => Math.Max(
        _leastPropellantShare,
        1 - Portable.Exp(-_tankMargin * _gravityMps2 * route.AirborneS(_thrustToWeight) / (_ispS * Units.StandardGravityMps2)));

    private void WriteTank(TomlText toml, double propellantKg)
    {
        const double DensityKgpl = 1.39;
        var dice = new Dice(_seed, "tank");
        var (blowsDown, exponent) = (dice.Chance(0.25), dice.Between(1, 1.3));
        toml.Table("feed").Set("kind", blowsDown ? "blowdown" : "regulated").Set("tank_pressure_bar", dice.Between(15, 30));

        // The thrust never falls under the least thrust to weight, even with the lost mass not counted.
        var emptyShare = Math.Clamp(LeastThrustToWeight / _thrustToWeight, dice.Between(0.5, 0.8), 0.9);
        if (blowsDown)
        {
            toml.Set("gas_volume_l", propellantKg / DensityKgpl / (Portable.Exp(-Portable.Log(emptyShare) / exponent) - 1))
                .Set("polytropic_exponent", exponent).Set("propellant_density_kgpl", DensityKgpl);
        }

        if (dice.Chance(0.8))
        {
            // The first mode of an upright cylinder, about which the shape of a real tank scatters.
            var cylinderHz = Math.Sqrt(1.84 * _gravityMps2 / (0.12 * _size)) / Math.Tau;
            var (percent, hz) = (dice.Between(10, 40), cylinderHz * dice.Between(0.55, 1.2));
            var (dampingPercent, tankM) = (dice.Between(2, 6), _size * dice.Between(-0.04, 0.09));

            // A diaphragm or a bladder has a frequency of its own, whatever the gravity.
            toml.Table("slosh").Set("mass_percent", percent).Set("frequency_hz", dice.Chance(0.2) ? dice.LogBetween(0.5, 2) : hz)
                .Set("damping_percent", dampingPercent).Set("tank_z_m", tankM);
        }
    }

    private void WriteValves(TomlText toml)
    {
        var dice = new Dice(_seed, "valves");
        var slowestMs = Math.Max(8, 0.6 * _pulseMs);
        toml.Table("valves").Set("min_on_ms", _pulseMs).Set("min_off_ms", _pulseMs * (dice.Chance(0.8) ? 1 : dice.Between(0.5, 1)))
            .Set("open_delay_ms", dice.Between(2, slowestMs)).Set("close_delay_ms", dice.Between(2, slowestMs))
            .Set("thrust_lag_ms", _lagMs);
        var isolationMs = dice.Pick(30, 30, 15, 50);
        toml.Table("isolation_valve").Set("min_on_ms", 100).Set("min_off_ms", 100)
            .Set("open_delay_ms", isolationMs).Set("close_delay_ms", isolationMs);
    }

    private void WriteThrusters(TomlText toml, double halfHeightM)
    {
        var dice = new Dice(_seed, "jets");
        var layout = JetLayout.Draw(dice, _size * dice.Between(0.085, 0.2), halfHeightM);
        var offsetM = (3 * CentreOfMassSigmaMm + (_hasFlaws ? RandomFlaws.MostOffsetMm : 0)) / 1000
            + halfHeightM * (3 * MisalignmentSigmaDeg + (_hasFlaws ? RandomFlaws.MostEngineSkewDeg : 0)) * Units.RadPerDeg;
        var jetN = ThrustN * Math.Max(dice.LogBetween(0.025, 0.1), JetMargin * offsetM / layout.TiltArmM);
        (string Key, double Value)[] gasKeys =
        [
            ("isp_s", dice.Between(55, 75)), ("valve.min_on_ms", dice.Between(5, 16)), ("valve.min_off_ms", dice.Between(5, 16)),
            ("valve.open_delay_ms", dice.Between(1, 4)), ("valve.close_delay_ms", dice.Between(1, 4)),
            ("valve.thrust_lag_ms", dice.Between(1, 5)),
        ];
        Thruster("main", ThrustN, Vec3.UnitZ * -halfHeightM, Vec3.UnitZ);
        toml.Line($"\n# {layout.Name}");
        foreach (var (index, (positionM, direction)) in layout.Jets.Index())
        {
            Thruster($"j{index + 1}", jetN, positionM, direction);
            Array.ForEach(_hasGasJets ? gasKeys : [], entry => toml.Set(entry.Key, entry.Value));
        }

        void Thruster(string name, double thrustN, Vec3 positionM, Vec3 direction) =>
            toml.Entry("thrusters").Set("name", name).Set("thrust_n", thrustN).Set("position_m", positionM).Set("direction", direction);
    }

    private void WriteSensors(TomlText toml, double alignS, double gyroGrade)
    {
        toml.Table("imu").Set("model", "icm-42688-p").Set("gyro_noise_dps_rthz", 0.0028).Set("accel_noise_ug_rthz", 70)
            .Set("gyro_drift_dph", 2).Set("gyro_drift_time_s", 300).Set("align_s", alignS);
        if (_hasFlaws)
        {
            RandomFlaws.WriteImuTolerances(toml, gyroGrade);
        }

        toml.Table("altimeter").Set("model", "tf03").Set("max_range_m", 70).Set("noise_m", 0.03)
            .Set("direction_sigma_deg", _hasFlaws ? 1.5 : 0);
    }

    /// <summary>LuNaDrone's.</summary>
    private static void WriteDispersions(TomlText toml) => toml.Table("dispersions")
        .Set("wet_mass_percent", 1).Set("inertia_percent", 5).Set("isp_percent", 1.5).Set("main_thrust_percent", 2)
        .Set("acs_thrust_percent", 5).Set("thrust_misalignment_deg", MisalignmentSigmaDeg).Set("centre_of_mass_mm", CentreOfMassSigmaMm)
        .Set("valve_delay_ms", 0.5).Set("gyro_bias_dps", 0.2).Set("gyro_scale_percent", 0.1).Set("accel_bias_mg", 0.5)
        .Set("accel_scale_percent", 0.1).Set("pad_slope_deg", 1);
}

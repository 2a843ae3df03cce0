using CsCheck;
using LunaFsw.Missions.Power;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Power;

namespace LunaFsw.Tests.Power;

public sealed class DischargeTests
{
    private static readonly CellSpec Cell = new CellSpec("test", NominalV: 2.8, CapacityAh: 2, MassKg: 0.1, ContinuousA: 5)
        .Completed(openCircuitV: 3, resistanceOhm: 0.1, coldLossPercentPerK: 1);

    [Fact]
    public void The_bus_obeys_Ohms_law_and_gives_the_power_asked()
    {
        // 18 V behind 0.3 Ω, at 5 A.
        var (busV, currentA) = new Discharge(new(Cell, 6, 2)).Under(16.5 * 5);

        Assert.Equal(16.5, busV, 1e-9);
        Assert.Equal(5, currentA, 1e-9);
    }

    [Fact]
    public void Thirty_kelvin_of_cold_doubles_the_resistance_and_takes_from_the_capacity()
    {
        var cold = new Discharge(new(Cell, 6, 2, TemperatureC: -10));
        Assert.Equal(15, cold.Under(15 * 5).BusV, 1e-9);

        cold.Drain(15 * 5, forS: 1);
        Assert.Equal(5 / (0.7 * 4 * 3600), cold.SpentShare, 1e-12);
    }

    [Fact]
    public void A_long_drain_agrees_with_step_by_step_integration() =>
        Gen.Select(Gen.Double[5, 60], Gen.Double[0.05, 0.7], Gen.Int[1, 3]).Check(drawn =>
        {
            var (powerW, share, strings) = drawn;
            var (timeS, capacityAs) = (share * strings * 2 * 3600 * 15 / powerW, strings * 2 * 3600.0);
            double spentAs = 0, currentA = 0;
            for (var step = 0; step < 20_000; step++)
            {
                currentA = powerW / (18 - 1.2 * spentAs / capacityAs / 0.9 - currentA * 0.6 / strings);
                spentAs += currentA * timeS / 20_000;
            }

            var pack = new Discharge(new(Cell, 6, strings));
            pack.Drain(powerW, timeS);
            Assert.Equal(spentAs / capacityAs, pack.SpentShare, 0.001 * pack.SpentShare);
        }, count: 30);

    [Fact]
    public void An_overloaded_pack_collapses_and_a_flat_one_gives_nothing()
    {
        var pack = new Discharge(new(Cell, 6, 1));
        Assert.Equal(0, pack.Under(1000).BusV);
        Assert.Equal(18 / 0.6, pack.Under(1000).CurrentA, 1e-9);

        pack.Drain(40, forS: 1e12);
        Assert.Equal((1, (0, 0)), (pack.SpentShare, pack.Under(40)));
    }

    [Fact]
    public void The_stand_in_is_never_low_for_any_bus_load_or_wait() =>
        Gen.Select(Gen.Double[5, 48], Gen.OneOf(Gen.Double[1e-6, 0.99], Gen.Double[0.99, 0.999_999]), Gen.Double[0, 10_000]).Check(drawn =>
        {
            var (nominalV, lowShare, otherW) = drawn;
            var loads = new Loads { OtherW = new(otherW) };
            var vehicle = VehicleReader.BuiltIn with { Battery = new(nominalV, lowShare * nominalV), Loads = loads };
            var (pack, heaviestW) = (Discharge.Of(vehicle), (117.5 + otherW + 100) / 0.9);
            Assert.Equal(nominalV, pack.OpenCircuitV);

            // Either it keeps ten sigmas of the gauge's noise over the low mark, or it does not fall at all.
            pack.Drain(heaviestW, forS: 1e9);
            Assert.InRange(pack.Under(heaviestW).BusV, Math.Min(nominalV, vehicle.Battery.LowV + 0.1), nominalV);
        });

    [Fact]
    public void Draining_allocates_nothing()
    {
        var pack = new Discharge(new(Cell, 6, 1));
        pack.Drain(40, 1);

        var before = GC.GetAllocatedBytesForCurrentThread();
        pack.Drain(40, 1000);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}

using System.Device.Gpio;
using LunaFsw.Avionics;
using LunaFsw.Devices;
using LunaFsw.Flight.Planning;
using LunaFsw.Plant;
using LunaFsw.Signals;
using LunaFsw.Simulation;

namespace LunaFsw.Tests.Survival;

public sealed class ValveLineTests
{
    [Theory]
    [InlineData("main", true, true)]
    [InlineData("main", true, false)]
    [InlineData("main", false, true)]
    [InlineData("acs2", true, true)]
    [InlineData("acs3", true, false)]
    public void A_line_that_cannot_be_written_is_reported_within_a_tenth_of_a_second(string valve, bool failsHigh, bool failsLow)
    {
        var mission = Hop.Mission;
        var (world, countdown) = (new World(mission, seed: 2, disperse: true), new Countdown(mission));
        using var avionics = new SimulatedAvionics(mission, Planner.Plan(mission), world, timer: null);
        using var gpio = new GpioController(world.Gpio);
        var line = new FailingLine(gpio, mission.Vehicle.IndexOfValve(valve), failsHigh, failsLow);
        using var valves = new ValveDriver(gpio, NumberedValves.Of(mission.Vehicle), line);
        var loop = new FlightLoop(avionics.Computer, avionics.Sensors, valves, timer: null);

        var msSinceFailure = 0;
        while ((avionics.Computer.Status.Conditions >> (int)Condition.ValveLineFailed & 1) == 0 && world.TimeUs < 30_000_000)
        {
            // In a hover the main valve is pulsed fastest.
            line.IsBroken |= avionics.Computer.Status.ThrustMode == ThrustMode.Hover;
            avionics.ServeWorkers();
            loop.RunFrame(world.TimeUs, countdown.CommandAt(world.TimeUs));
            world.Step();
            msSinceFailure += line.HasFailed ? 1 : 0;
        }

        Assert.InRange(msSinceFailure, 1, 100);
    }

    private sealed class FailingLine(GpioController gpio, int pin, bool failsHigh, bool failsLow) : ILineWriter
    {
        public bool IsBroken { get; set; }

        public bool HasFailed { get; private set; }

        public bool TryWrite(ReadOnlySpan<PinValuePair> writes)
        {
            for (; !writes.IsEmpty; writes = writes[1..])
            {
                if (IsBroken && writes[0].PinNumber == pin && ((bool)writes[0].PinValue ? failsHigh : failsLow))
                {
                    HasFailed = true;
                    return false;
                }

                gpio.Write(writes[..1]);
            }

            return true;
        }
    }
}

namespace LunaFsw.Flight;

/// <summary>Lets the host time the tasks. Nothing comes back, so the core stays a function of its inputs.</summary>
internal interface ITaskTimer
{
    void Begin();

    /// <param name="slot">The <see cref="FlightTask"/>, which is its place in the schedule.</param>
    void End(int slot);

    /// <summary>Ends one task and begins the next.</summary>
    void Next(int endedSlot)
    {
        End(endedSlot);
        Begin();
    }
}

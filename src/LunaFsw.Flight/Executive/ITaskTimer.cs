namespace LunaFsw.Flight.Executive;

/// <summary>Lets the host time the tasks. Nothing comes back, so the core stays a function of its inputs.</summary>
internal interface ITaskTimer
{
    void Begin();

    /// <param name="slot">The task's place in the <see cref="Schedule"/>.</param>
    void End(int slot);
}

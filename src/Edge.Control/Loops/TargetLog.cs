using Edge.Control.Laws;
using Edge.Estimators.State;

namespace Edge.Control.Loops;

/// <summary>Makes an event of each change of a target that the operator sets. It waits for the value to rest, so a ramp is one event.</summary>
internal sealed class TargetLog : IPersistent
{
    private double _previous = double.NaN;
    private double _logged = double.NaN;

    public void Observe(double target, LawOutput output)
    {
        if (target == _previous && target != _logged)
        {
            output.Note($"The target has changed from {_logged:G4} to {target:G4} mg N/L.");
            _logged = target;
        }

        _previous = target;
        _logged = double.IsNaN(_logged) ? target : _logged;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("previous", ref _previous);
        archive.Value("logged", ref _logged);
    }
}

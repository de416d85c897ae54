"""The Gymnasium environment. docs/environment.md describes its spaces."""

import base64
import os
import warnings
from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

from .process import SealaneError, Simulator

Observation = NDArray[np.float32]
Action = NDArray[np.int64]


class NoRenderModeError(SealaneError, TypeError):
    """The environment draws nothing."""


class ActionSpace(gymnasium.spaces.MultiDiscrete):
    """A `MultiDiscrete` whose `sample` also takes the flat mask that `SealaneEnv.action_masks` gives."""

    def sample(self, mask: Any = None, *args: Any, **kwargs: Any) -> Any:
        if mask is not None and not isinstance(mask, tuple):
            flat = np.asarray(mask, dtype=np.int8)
            if flat.shape != (self.nvec.sum(),):
                raise SealaneError(f"The mask must hold {self.nvec.sum()} values, but its shape is {flat.shape}.")
            mask = tuple(np.split(flat, np.cumsum(self.nvec)[:-1]))
        return super().sample(mask, *args, **kwargs)


class SealaneEnv(gymnasium.Env[Observation, Action]):
    """One voyage for each episode.

    `source` is a scenario, problem or track file. `options` are those of `createEnvironment`, under the same names.
    Without a seed, here or in `reset`, each environment draws its own, and `info["seed"]` gives it.
    """

    def __init__(self, source: "str | os.PathLike[str]", render_mode: str | None = None, **options: Any) -> None:
        if render_mode is not None:
            # Stable-Baselines3 asks for "rgb_array" by itself, and asks again without it after a TypeError.
            raise NoRenderModeError("The environment has no render mode.")
        self._is_seeded = options.get("seed") is not None
        self._simulator = Simulator()
        try:
            request = {"protocol": "sealane-environment/1", "open": os.fspath(source), "options": options}
            opened = self._simulator.ask(request)
        except BaseException:
            self._simulator.close()
            raise
        self.ships: list[str] = opened["ships"]
        self.partners: list[dict[str, str] | None] = [None, *opened["partners"]]
        self.notes: list[str] = opened["notes"]
        self.shortfall_j_per_bit: float = opened["shortfallJPerBit"]
        self.observation_space = gymnasium.spaces.Box(0.0, 1.0, (opened["observationSize"],), np.float32)
        self.action_space = ActionSpace(opened["actionSizes"])
        self._mask: NDArray[np.bool_] = np.ones(sum(opened["actionSizes"]), dtype=np.bool_)
        for note in opened["codedNotes"]:
            if note["level"] != "info":
                warnings.warn(note["text"], stacklevel=2)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        super().reset(seed=seed)
        if seed is None and not self._is_seeded:
            # With the scenario's own seed, every copy in a vector environment would sail through the same worlds.
            seed = int(self.np_random.integers(2**31))
        reply = self._simulator.ask({"reset": {} if seed is None else {"seed": seed}})
        self._is_seeded = True
        return self._read(reply)

    def step(self, action: Action) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        reply = self._simulator.ask({"step": np.asarray(action).tolist()})
        observation, info = self._read(reply)
        return observation, float(reply["reward"]), reply["terminated"], reply["truncated"], info

    def action_masks(self) -> NDArray[np.bool_]:
        """Which values each entry of the action may take now, one entry after another, as MaskablePPO expects."""
        return self._mask.copy()

    def close(self) -> None:
        self._simulator.close()

    def _read(self, reply: dict[str, Any]) -> tuple[Observation, dict[str, Any]]:
        self._mask = np.frombuffer(base64.b64decode(reply["mask"]), dtype=np.bool_)
        observation = np.frombuffer(base64.b64decode(reply["observation"]), dtype=np.float32).copy()
        return observation, {**reply["info"], "action_mask": self.action_masks()}

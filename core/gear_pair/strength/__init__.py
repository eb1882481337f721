"""The load rating of ISO 6336, method B: pitting and tooth breakage. Units are mm, N, MPa, µm, m/s and rpm."""

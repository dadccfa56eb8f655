FROM python:3.11.14-slim-bookworm

ENV PIP_NO_CACHE_DIR=1 \
    PIP_DISABLE_PIP_VERSION_CHECK=1 \
    PYTHONUNBUFFERED=1 \
    NUMBA_CACHE_DIR=/var/cache/baraza \
    STREAMLIT_SERVER_HEADLESS=true \
    BARAZA_HOST=0.0.0.0 \
    BARAZA_PORT=8501 \
    BARAZA_DATA_DIR=/data

# nginx stands in front when there are several processes.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends nginx-light \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home baraza \
    && install -d -o baraza /var/cache/baraza /data
VOLUME /data
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=180s CMD ["python", "-m", "baraza.health"]
CMD ["baraza"]
WORKDIR /home/baraza

# Both secrets are optional: pip's settings and certificate, for a private package index.
COPY requirements.txt /src/
RUN --mount=type=secret,id=pip-conf,target=/etc/pip.conf --mount=type=secret,id=pip-cert \
    pip install -r /src/requirements.txt
# "dask", to use a cluster.
ARG EXTRAS=""
COPY . /src
RUN --mount=type=secret,id=pip-conf,target=/etc/pip.conf --mount=type=secret,id=pip-cert \
    pip install -c /src/requirements.txt "/src${EXTRAS:+[${EXTRAS}]}"

USER 10001
RUN python -m baraza.warm
